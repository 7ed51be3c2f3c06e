import { Field, Float, type ClassType } from 'type-graphql';
import { maybe } from './describe';

const RATINGS = { good: '7 or more', fair: '5 or 6', poor: '4 or less' };

/** Gives a class the fields of `ClassShares`. */
export function hasClassShares(target: ClassType): void {
  for (const [name, ratings] of Object.entries(RATINGS)) {
    const description = `The chance of a rating of ${ratings}; null on any scale but NBI.`;
    Field(() => Float, maybe(description))(target.prototype, name);
  }
}
