import { Ctx, Field, ID, InputType, ObjectType, Root } from 'type-graphql';
import { bridgesById } from '../../../services/bridges/bridges';
import { versionsById } from '../../../services/datasets/versions';
import type { Job } from '../../../services/jobs/jobs';
import type { PinnedDeck } from '../../../services/provenance/derivation';
import { BridgeType } from '../bridges/bridge';
import type { Context } from '../common/context';
import { about, maybe } from '../common/describe';
import { DatasetRefInput } from '../datasets/dataset-version';
import { jobRequest } from '../jobs/details';
import { ClimateScenarioType } from '../weather/climate-scenario';
import { YearSpanType } from '../weather/weather';
import { DeteriorationParameters } from './deterioration-parameters';

/** What a derivation and a calibration both pin. */
@ObjectType()
export class DeckJobType {
  @Field(() => ClimateScenarioType, about('The version used.'))
  async climateScenario(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.row(versionsById, (await jobRequest<PinnedDeck>(job, context)).climateId);
  }

  @Field(() => YearSpanType, maybe('The years of the record that were used; null for all.'))
  async recordYears(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<PinnedDeck>(job, context)).recordYears;
  }

  @Field(() => BridgeType, maybe('The bridge as it is today; parameters has the figures used.'))
  async bridge(@Root() job: Job, @Ctx() context: Context) {
    const { bridgeId } = await jobRequest<PinnedDeck>(job, context);
    return bridgeId && context.loaders.row(bridgesById, bridgeId);
  }

  @Field(() => DeteriorationParameters, about('Every input.'))
  async parameters(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<PinnedDeck>(job, context)).parameters;
  }
}

@InputType()
export class DeckInput {
  @Field(() => DatasetRefInput, about('A weather record, or a future laid on one.')) climateScenario!: DatasetRefInput;
  @Field(() => YearSpanType, maybe('Use only these years of the record.')) recordYears?: YearSpanType;
  @Field(() => ID, maybe("A calibration's id. Its fitted parameters fill those not given here or by the bridge."))
  calibration?: string;
  @Field(() => DeteriorationParameters, maybe('The deck and its concrete.')) parameters?: DeteriorationParameters;
  @Field(() => String, maybe('To find the job by; at most 200 characters.')) label?: string;
}

export const BRIDGE_KEY = 'The key of a stored bridge, which gives coverMm and deckYear where parameters does not.';
