// Prisma's schema engine in its WebAssembly build, which needs no downloaded binary.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PrismaPg } from '@prisma/adapter-pg';
import {
  bindMigrationAwareSqlAdapterFactory,
  ColumnTypeEnum as Type,
} from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';

const schemaFolder = fileURLToPath(new URL('../prisma/schema', import.meta.url));

const { BOOL, CHAR, INT2, INT4, INT8, OID } = pg.types.builtins;
const TEXT_ARRAY = 1009;
const COLUMN_TYPES = {
  [BOOL]: Type.Boolean,
  [CHAR]: Type.Character,
  [INT2]: Type.Int32,
  [INT4]: Type.Int32,
  [INT8]: Type.Int64,
  [OID]: Type.Int64,
  [TEXT_ARRAY]: Type.TextArray,
};

function loadEngine() {
  const entry = createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm');
  const code = new WebAssembly.Module(readFileSync(join(dirname(entry), 'schema_engine_bg.wasm')));
  const { exports } = new WebAssembly.Instance(code, { './schema_engine_bg.js': bindings });
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  bindings.__wbg_set_wasm(exports);
  exports.__wbindgen_start();
}

loadEngine();

/** The engine reads Postgres's own catalogue, whose type "char" Prisma's driver does not know. */
function catalogueDriver(pool) {
  const driver = new PrismaPg(pool, { schema: 'public' });
  const connect = driver.connect.bind(driver);
  driver.connect = async () => {
    const adapter = await connect();
    adapter.queryRaw = async (query) => {
      const { fields, rows } = await adapter.performIO(query);
      const columnTypes = fields.map(({ dataTypeID }) => COLUMN_TYPES[dataTypeID] ?? Type.Text);
      return { columnNames: fields.map(({ name }) => name), columnTypes, rows };
    };
    return adapter;
  };
  return driver;
}

/** The SQL that would bring the database to the Prisma schema; empty when the two agree. */
export async function schemaDiff(connectionString) {
  const files = readdirSync(schemaFolder).map((path) => ({
    path,
    content: readFileSync(join(schemaFolder, path), 'utf8'),
  }));
  const pool = new pg.Pool({ connectionString });
  const engine = await bindings.SchemaEngine.new(
    { datamodels: files.map(({ path, content }) => [path, content]) },
    () => {},
    bindMigrationAwareSqlAdapterFactory(catalogueDriver(pool)),
  );
  const { stdout, exitCode } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: schemaFolder },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  await pool.end();
  return exitCode === 0 ? '' : stdout;
}
