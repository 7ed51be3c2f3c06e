// Compares prisma/schema.prisma with the migrations. Exit 0: they agree. Exit 2: standard output is the next migration.
import fs from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { PrismaPGlite } from 'pglite-prisma-adapter';

const wasm = fs.readFileSync('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm');
const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

const database = new PGlite();
const folders = fs.readdirSync('prisma/migrations').filter((name) => /^\d/.test(name));
for (const folder of folders.sort()) {
  await database.exec(fs.readFileSync(`prisma/migrations/${folder}/migration.sql`, 'utf8'));
}

const content = fs.readFileSync('prisma/schema.prisma', 'utf8');
const files = [{ path: 'schema.prisma', content }];
const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPGlite(database));
const engine = await bindings.SchemaEngine.new({ datamodels: [['schema.prisma', content]] }, () => {}, adapter);
const difference = await engine.diff({
  from: { tag: 'schemaDatasource', files, configDir: '.' },
  to: { tag: 'schemaDatamodel', files },
  script: true,
  exitCode: true,
  filters: { externalTables: [], externalEnums: [] },
});
await database.close();
console.log(difference.stdout);
process.exitCode = difference.exitCode;
