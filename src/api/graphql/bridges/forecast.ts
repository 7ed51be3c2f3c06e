import { Arg, Ctx, Field, Float, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { forecastBridge, forecastShape } from '../../../services/runs/forecast';
import { hasClassShares } from '../common/class-shares';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';
import { DatasetRefInput } from '../datasets/dataset-version';
import { ScaleType } from '../datasets/scale';
import { TransitionModelType } from '../datasets/transition-model';

@ObjectType('ForecastYear', plain("A deck at a year's end."))
@hasClassShares
class ForecastYearType {
  @Field(() => Int, about('Calendar year.')) calendarYear!: number;
  @Field(() => [Float], about('The chance of each state, best first.')) stateProbabilities!: number[];
}

@ObjectType('Forecast', plain('What becomes of a deck with no plan, from its latest inspection on.'))
class ForecastType {
  @Field(() => ScaleType, about("The model's.")) scale!: object;
  @Field(() => TransitionModelType, about('The version used.')) transitionModel!: object;
  @Field(() => [ForecastYearType], about('By tpms.')) withNoWork!: object[];
  @Field(
    () => [ForecastYearType],
    maybe('If its owner carries on as before: by tpmWithRepairs, where the model has one.'),
  )
  withPastPractice?: object[];
  @Field(() => [String], about('What to know before relying on it.')) warnings!: string[];
  @Field(() => [String], about('Which of its inputs are assumed, not known.')) assumptions!: string[];
}

@InputType(about('A deck and a model.'))
@fieldsFrom(forecastShape)
class ForecastInput {
  @Field(() => String, about("The bridge's key.")) bridge!: string;
  @Field(() => DatasetRefInput, about('How it deteriorates.')) transitionModel!: DatasetRefInput;
}

@Resolver()
export class ForecastResolver {
  @Query(
    () => ForecastType,
    about("Forecasts a deck with no work, and under its owner's practice so far. Stores nothing."),
  )
  forecast(
    @Arg('input', () => ForecastInput, about('What to forecast.')) input: ForecastInput,
    @Ctx() { db }: Context,
  ) {
    return forecastBridge(db, input);
  }
}
