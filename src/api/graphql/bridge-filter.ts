import { Field, Float, InputType, Int } from 'type-graphql';
import { about, maybe } from './describe';
import { DeckMaterialEnum } from './enums';

const AGE = "Years from the deck's building or last reconstruction to this year.";
const SHARE = 'The share in state 4 at the latest inspection, from 0 to 1.';
const RATING = 'The latest NBI deck rating, from 0 to 9.';

@InputType(
  'BridgeFilter',
  about('A bridge must meet every part. Bounds are inclusive, and a bridge that lacks the figure meets none.'),
)
export class BridgeFilterInput {
  @Field(() => [String], maybe('Any of these keys.')) keys?: string[];
  @Field(() => String, maybe('Text in the key or name, in either case.')) search?: string;
  @Field(() => String, maybe('As US-MD.')) agency?: string;
  @Field(() => DeckMaterialEnum, maybe('Known to be of this material.')) deckMaterial?: string;
  @Field(() => Int, maybe(AGE)) minDeckAge?: number;
  @Field(() => Int, maybe(AGE)) maxDeckAge?: number;
  @Field(() => Float, maybe('In m².')) minDeckArea?: number;
  @Field(() => Float, maybe('In m².')) maxDeckArea?: number;
  @Field(() => Boolean, maybe('Whether it has any inspection.')) inspected?: boolean;
  @Field(() => Float, maybe(SHARE)) minSpalledShare?: number;
  @Field(() => Float, maybe(SHARE)) maxSpalledShare?: number;
  @Field(() => Int, maybe(RATING)) minDeckRating?: number;
  @Field(() => Int, maybe(RATING)) maxDeckRating?: number;
}
