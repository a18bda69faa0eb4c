// Sorts a file's lines with a database engine, and prints the seconds that took once it was loaded.
// Without files it only prints the engine's version.
// usage: node peers.js ClickHouse|Polars|DuckDB [QUERY INPUT OUTPUT]
//
// QUERY is JSON; see Query in workloads.py. Bare integers are read as such, which is fastest.
// Other lines stay text, and are ordered by their keys and then by themselves.
const { readFileSync } = require("fs");
const { dirname, join } = require("path");

const NO_SEPARATOR = "\x01";
const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const orderBy = (query, expression) =>
    [...query.keys.map((key) => expression(key) + (key.reverse ? " DESC" : "")), "line"].join(", ");

const engines = {
    async ClickHouse() {
        const session = new (require("chdb").Session)();
        const version = session.query("SELECT version()", "TSV").trim();
        const sort = (query, input, output) => {
            const cell = (key) => (key.field ? `splitByChar(${literal(query.separator)}, line)[${key.field}]` : "line");
            const value = (key) => (key.type === "String" ? cell(key) : `to${key.type}(${cell(key)})`);
            const format = query.type === "String" ? "LineAsString" : "TSV";
            session.query(`INSERT INTO FUNCTION file(${literal(output)}, ${format})
                SELECT line FROM file(${literal(input)}, ${format}, 'line ${query.type}')
                ORDER BY ${orderBy(query, value)} SETTINGS engine_file_truncate_on_insert = 1`);
        };
        return { version, sort };
    },

    async Polars() {
        const polars = require("nodejs-polars");
        const manifest = join(dirname(require.resolve("nodejs-polars")), "..", "package.json");
        const sort = (query, input, output) => {
            const line = polars.col("line");
            const cell = (key) => (key.field ? line.str.split(query.separator).lst.get(key.field - 1) : line);
            const keys = [...query.keys.map((key) => cell(key).cast(polars[key.type])), line];
            polars
                .scanCSV(input, { hasHeader: false, sep: NO_SEPARATOR, quoteChar: "\x02", schema: { line: polars[query.type] } })
                .sort(keys, [...query.keys.map((key) => key.reverse), false])
                .collectSync()
                .writeCSV(output, { includeHeader: false, separator: NO_SEPARATOR, quoteStyle: "never" });
        };
        return { version: JSON.parse(readFileSync(manifest)).version, sort };
    },

    async DuckDB() {
        const duckdb = require("@duckdb/node-api");
        const connection = await (await duckdb.DuckDBInstance.create()).connect();
        const types = { String: "VARCHAR", UInt32: "UINTEGER", Int64: "BIGINT", Float64: "DOUBLE" };
        const plain = `header = false, delim = '${NO_SEPARATOR}', quote = '', escape = ''`;
        const sort = (query, input, output) => {
            const cell = (key) => (key.field ? `split_part(line, ${literal(query.separator)}, ${key.field})` : "line");
            return connection.run(`COPY (
                SELECT line FROM read_csv(${literal(input)}, columns = {line: '${types[query.type]}'}, auto_detect = false, ${plain})
                ORDER BY ${orderBy(query, (key) => `${cell(key)}::${types[key.type]}`)}
            ) TO ${literal(output)} (format csv, ${plain.replaceAll(" =", "")})`);
        };
        return { version: duckdb.version().replace("v", ""), sort };
    },
};

async function main([name, query, input, output]) {
    const engine = await engines[name]();
    if (!query) return engine.version;
    const start = performance.now();
    await engine.sort(JSON.parse(query), input, output);
    return (performance.now() - start) / 1000;
}

main(process.argv.slice(2)).then(console.log);
