import fs from 'node:fs';
import { printApiSchema } from '../src/api/graphql/schema';

fs.writeFileSync('schema.graphql', printApiSchema());
