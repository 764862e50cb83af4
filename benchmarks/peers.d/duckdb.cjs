// DuckDB's side. Usage: duckdb.cjs load CSV, into peer.db; or duckdb.cjs query CSV, in memory,
// which prints the same lines as time-queries.
const { DuckDBInstance } = require("@duckdb/node-api");

const N_RUNS = 7;
const count = (condition) => `select count(*) from events where ${condition}`;
const countGroups = (columns) =>
  `select count(*), max(n) from (select count(*) as n from events group by ${columns})`;

const QUERIES = {
  "filter by site": count("site = '203'"),
  "filter by subject": count("subject = '203-100'"),
  "filter by type and form": count("type = 'ITEM_VALUE_MODIFIED' and form = 'VS'"),
  "filter by period": count("timestamp between '2024-06-01 00:00:00Z' and '2024-07-01 00:00:00Z'"),
  "count by site": countGroups("site"),
  "count by subject": countGroups("subject"),
  "count by form and type": countGroups("form, type"),
  // DuckDB is told which column holds the word; Trailglass looks in all.
  "search": count("reason ilike '%transcription%'"),
  "jump to a time": count("timestamp < '2024-06-01 00:00:00Z'"),
};

async function main(mode, csv) {
  const instance = await DuckDBInstance.create(mode === "load" ? "peer.db" : ":memory:");
  const connection = await instance.connect();

  // Guessing types fails on real trails, so a load takes text. A query needs times as times.
  const columns = mode === "load" ? "*" : "* replace (timestamp::timestamptz as timestamp)";

  await connection.run(
    `create table events as select ${columns} from read_csv($1, all_varchar = true)`, [csv]);
  for (const [name, sql] of mode === "load" ? [] : Object.entries(QUERIES)) {
    const times = [];
    let answer;

    for (let run = 0; run < N_RUNS; run++) {
      const began = performance.now();

      answer = (await connection.runAndReadAll(sql)).getRows()[0];
      times.push(performance.now() - began);
    }
    times.sort((a, b) => a - b);
    console.log(`${name}\t${times[N_RUNS >> 1]}\t${answer.join(" ")}`);
  }
  connection.closeSync();
  instance.closeSync();
}

main(...process.argv.slice(2));
