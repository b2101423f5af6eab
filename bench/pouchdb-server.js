// The peer's server, on LevelDB: `node pouchdb-server.js PORT FOLDER`. It serves the peer's client too.
import { join } from "node:path";
import express from "express";
import expressPouchDB from "express-pouchdb";
import PouchDB from "pouchdb";

const [port, folder] = process.argv.slice(2);
const app = express();
app.get("/", (_request, response) => response.send('<!doctype html><script src="pouchdb.min.js"></script>'));
app.use(express.static(join(import.meta.dirname, "node_modules/pouchdb/dist")));
app.use(
  "/db",
  expressPouchDB(PouchDB.defaults({ prefix: join(folder, "/") }), { mode: "minimumForPouchDB" }),
);
app.listen(Number(port), "127.0.0.1");
