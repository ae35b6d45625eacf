// Aedes, as Node-RED runs it, on the loopback ports that are named on the command line.
import { once } from "node:events";
import { createServer } from "node:net";
import { Aedes } from "aedes";

const broker = await Aedes.createBroker();
for (const port of process.argv.slice(2)) {
  const server = createServer({ noDelay: true }, broker.handle);
  await once(server.listen(Number(port), "127.0.0.1"), "listening");
}
console.error("ready");
