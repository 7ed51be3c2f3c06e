import { Field, InputType, Int, ObjectType } from 'type-graphql';
import { scaleShape } from '../../../core/model/scale';
import { about, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';

@ObjectType('Scale', plain('The states that a deck can be in. Every list by state is in their order.'))
export class ScaleType {
  @Field(() => String, about("corrosion, NBI, or an agency's own.")) name!: string;
  @Field(() => [String], about('Best first.')) states!: readonly string[];
  @Field(() => Int, about('How many of the last states count as failed. Fields named spalling give their share.'))
  failedStates!: number;
  @Field(() => String, about('What a deck in those states is called, as spalled or poor.')) failedWord!: string;
}

@InputType(about('A scale: one that is built in, by its name alone, or your own.'))
@fieldsFrom(scaleShape, { states: () => [String] })
export class ScaleInput {}

export const SCALE_INPUT = 'Its states; corrosion if omitted. A run needs its cost table and its model on one scale.';
