import { Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import { observationShape } from '../../../core/model/condition-update';
import { about, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';

@ObjectType('ConditionUpdate', plain("An inspection weighed against the model by Bayes' rule."))
export class ConditionUpdateType {
  @Field(() => Int, about('Calendar year.')) year!: number;
  @Field(() => [Float], about('Shares in each state that the model expected.')) prior!: number[];
  @Field(() => [[Float]], about('Row i: the chances that state i is reported as each state.'))
  errorMatrix!: number[][];
  @Field(() => [Float], about('Shares that an inspector was expected to report.')) expectedReport!: number[];
  @Field(() => [Float], about('Shares that were reported.')) observed!: number[];
  @Field(() => [Float], about('Shares that plans now start from.')) posterior!: number[];
  @Field(() => [String], about('What to know before relying on it.')) warnings!: string[];
}

@InputType(about('What an inspector reported, and how far that can be trusted.'))
@fieldsFrom(observationShape, { stateProbabilities: () => [Float], errorMatrix: () => [[Float]] })
export class ReportedInspectionInput {}
