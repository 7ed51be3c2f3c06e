import { InputType } from 'type-graphql';
import { bridgeFilterSchema } from '../../../services/bridges/search';
import { about } from '../common/describe';
import { DeckMaterialEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';

@InputType(
  'BridgeFilter',
  about('A bridge must meet every part. Bounds are inclusive, and a bridge that lacks the figure meets none.'),
)
@fieldsFrom(bridgeFilterSchema.shape, {
  keys: () => [String],
  tags: () => [String],
  deckMaterial: () => DeckMaterialEnum,
})
export class BridgeFilterInput {}
