import { z } from 'zod';
import { nameSchema, optional } from '../../plumbing/validation';

export const projectionOptionsShape = {
  pathway: optional(nameSchema).describe('The emissions pathway to take from a projection, as RCP4.5 or SSP2-4.5.'),
  variable: optional(z.enum(['temperature', 'precipitation'])).describe(
    'What a projection file holds, where neither its headers nor its values say.',
  ),
  baseline: optional(z.string().trim().max(40)).describe(
    "The years that climate changes are measured from, as 1971-2000; by default, the base record's years.",
  ),
};
