import { InputType } from 'type-graphql';
import { bridgeFilterSchema } from '../../bridges/search';
import { about } from './describe';
import { DeckMaterialEnum } from './enums';
import { fieldsFrom } from './from-schema';

@InputType(
  'BridgeFilter',
  about('A bridge must meet every part. Bounds are inclusive, and a bridge that lacks the figure meets none.'),
)
@fieldsFrom(bridgeFilterSchema.shape, { keys: () => [String], deckMaterial: () => DeckMaterialEnum })
export class BridgeFilterInput {}
