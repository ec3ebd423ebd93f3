// Runs a file of SQL in an embedded database, with $input and $output standing for two paths.
// A line ".read NAME" stands for that file of this folder.
// Prints the seconds that the SQL took, which leaves out starting Node and loading the database.
//
// Usage: node query.js duckdb|clickhouse THREADS SQL_FILE INPUT OUTPUT
//        node query.js duckdb|clickhouse --version
'use strict';

const fs = require('fs');
const path = require('path');

const databases = {
  async duckdb(threads) {
    const { DuckDBInstance } = require('@duckdb/node-api');
    const instance = await DuckDBInstance.create(':memory:', { threads });
    const connection = await instance.connect();
    return {
      quote: (text) => `'${text.replaceAll("'", "''")}'`,
      run: async (sql) => (await connection.runAndReadAll(sql)).getRows().join('\n'),
      close: () => instance.closeSync(),
    };
  },

  async clickhouse(threads) {
    const { Session } = require('chdb');
    const session = new Session();
    session.query(`SET max_threads = ${threads}, max_parsing_threads = ${threads}`);
    return {
      quote: (text) => `'${text.replace(/['\\]/g, '\\$&')}'`,
      run: async (sql) => session.query(sql, 'TSV'),
      close: () => session.close(),
    };
  },
};

async function timeQuery(database, sqlFile, paths) {
  const sql = fs.readFileSync(sqlFile, 'utf8')
    .replace(/^\.read (.*)$/gm, (_, name) => fs.readFileSync(path.join(__dirname, name), 'utf8'))
    .replace(/\$(input|output)\b/g, (_, name) => database.quote(paths[name]));
  const start = performance.now();
  await database.run(sql);
  return (performance.now() - start) / 1000;
}

async function main(name, threads, sqlFile, input, output) {
  const wantsVersion = threads === '--version';
  const database = await databases[name](wantsVersion ? '1' : threads);
  try {
    console.log(wantsVersion ? await database.run('SELECT version()')
      : await timeQuery(database, sqlFile, { input, output }));
  } finally {
    database.close();
  }
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
