import { Field, Float, InputType, Int } from 'type-graphql';
import { targetShape } from '../../../core/solvers/network/network';
import { keepingShape } from '../../../services/networks/again';
import { networkSettingsShape } from '../../../services/networks/request';
import { BridgeFilterInput } from '../bridges/bridge-filter';
import { about, maybe } from '../common/describe';
import { ActionEnum } from '../common/enums';
import { dual, fieldsFrom } from '../common/from-schema';
import { DatasetRefInput } from '../datasets/dataset-version';

@dual('ConditionTarget', 'Shares of the deck area, not weighted by traffic, that a network must keep to.')
@fieldsFrom(targetShape)
class ConditionTargetType {}

export const SETTING_TYPES = {
  annualBudgets: () => [Float],
  stateWeights: () => [Float],
  target: () => ConditionTargetType,
};

@InputType(about('Bridges that share a transition model.'))
class DeckGroupInput {
  @Field(() => BridgeFilterInput, about('Which; for one bridge, its key.')) bridges!: object;
  @Field(() => DatasetRefInput, about('How they deteriorate.')) transitionModel!: DatasetRefInput;
}

@InputType(about('Work that is already decided, and so pinned. It is paid from the budget.'))
class CommittedProjectInput {
  @Field(() => Int, about('A plan year from 0, or a calendar year.')) year!: number;
  @Field(() => ActionEnum, maybe('The kind of work, where the cost table has only one of that kind.')) action?: string;
  @Field(() => String, maybe("The treatment's name.")) treatment?: string;
  @Field(() => String, about("The bridge's key.")) bridge!: string;
}

@dual('StruckProject', 'Work that a deck must not get.')
export class StruckProjectType {
  @Field(() => String, about("The bridge's key.")) bridge!: string;
  @Field(() => Int, maybe('A calendar year, or as input also a plan year from 0; every year if omitted.'))
  year?: number;
  @Field(() => String, maybe("The treatment's name; all work if omitted.")) treatment?: string;
}

@InputType()
@fieldsFrom(networkSettingsShape, SETTING_TYPES)
class NetworkFields {
  @Field(() => BridgeFilterInput, maybe('All if omitted; at most 100,000.')) bridges?: object;
  @Field(() => DatasetRefInput, maybe('For the bridges that no group holds.')) transitionModel?: DatasetRefInput;
  @Field(() => [DeckGroupInput], maybe('Up to 5,000. A bridge takes the model of the first that holds it.'))
  groups?: object[];
  @Field(() => [CommittedProjectInput], maybe('Work already decided; up to 100,000 projects.'))
  committedProjects?: object[];
  @Field(() => [StruckProjectType], maybe('Work that is ruled out; up to 100,000 entries.')) struckProjects?: object[];
  @Field(() => String, maybe('To find the job by; at most 200 characters.')) label?: string;
}

@InputType(about('Stored bridges, prices, models and budgets.'))
export class NetworkInput extends NetworkFields {
  @Field(() => DatasetRefInput, about('The prices.')) costTable!: DatasetRefInput;
}

@InputType(
  about(
    'Changes to a network plan. What is omitted stays as it was, and null puts the default back. Committed and struck projects are added to the earlier ones, which null clears.',
  ),
)
@fieldsFrom(keepingShape)
export class ReplanNetworkInput extends NetworkFields {
  @Field(() => DatasetRefInput, maybe('The prices.')) costTable?: DatasetRefInput;
}
