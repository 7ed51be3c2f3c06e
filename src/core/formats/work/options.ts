import { z } from 'zod';
import { optional } from '../../plumbing/validation';

export const workOptionsShape = {
  treatments: optional(z.string().max(20_000)).describe(
    'What the words of a work history mean, as "redeck=Deck replacement; widening=skip"',
  ),
};
