// Sorts a file's lines with DuckDB, to standard output. Without arguments it only loads the module.
// usage: node duckdb.js SQL-ORDER FILE
const { DuckDBInstance } = require("@duckdb/node-api");

async function sort(order, path) {
    const connection = await (await DuckDBInstance.create()).connect();
    const plain = "header false, delim '\t', quote '', escape ''";
    await connection.run(`
        COPY (SELECT line FROM read_csv('${path.replaceAll("'", "''")}', columns = {line: 'VARCHAR'},
                                        header = false, delim = '\t', quote = '', auto_detect = false)
              ORDER BY ${order})
        TO '/dev/stdout' (format csv, ${plain})`);
}

if (process.argv.length > 2) sort(process.argv[2], process.argv[3]);
