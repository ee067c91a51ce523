// An HTTP service that publishes its own metrics through the host's snmpd. snmpd.conf has the lines that snmpd needs.
// Arguments: the master's address, and the HTTP port.
// Try: snmpwalk -v2c -c metrics 127.0.0.1 1.3.6.1.4.1.32473.3
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createAgent } from "varbind/agent-kit";
import { joinMaster } from "varbind/agent-kit/agentx";
import { serviceMetricsMib } from "./service-metrics-mib.generated.js";

const [address = "/var/agentx/master", port = "8080"] = process.argv.slice(2);

// A SET writes to this object in place.
const mode: { value: "serving" | "draining" } = { value: "serving" };
const routes = [
  { path: "/", status: (): number => 200 },
  { path: "/health", status: (): number => (mode.value === "serving" ? 200 : 503) },
].map((route) => ({ ...route, requests: 0, failures: 0, isFailing: false }));

const agent = createAgent({ system: { description: "Example HTTP service" } });
agent.on("error", (error) => console.error(error.message));
agent.implement(serviceMetricsMib, {
  serviceNodeVersion: process.version,
  serviceUptime: () => Math.floor(process.uptime() * 100),
  serviceHeapUsed: () => Math.round(process.memoryUsage().heapUsed / 1024),
  serviceMode: mode,
  routeTable: {
    rows: () =>
      routes.map(({ path, requests, failures }) => ({
        routePath: path,
        routeRequests: requests,
        routeFailures: failures,
      })),
  },
});

const server = createServer((request, response) => {
  const route = routes.find(({ path }) => path === request.url);
  const status = route?.status() ?? 404;
  response.writeHead(status).end();
  if (!route) return;
  const hasFailed = status >= 500;
  route.requests++;
  if (hasFailed) route.failures++;
  if (hasFailed && !route.isFailing) {
    void agent.notify(serviceMetricsMib, "routeFailing", { routePath: route.path, routeFailures: route.failures });
  }
  route.isFailing = hasFailed;
});
server.listen(Number(port), "127.0.0.1", () => {
  console.log(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});

// HTTP is served meanwhile, whether or not snmpd is up.
await joinMaster(agent, {
  address,
  onConnect: () => console.log(`joined ${address}`),
  onDisconnect: (error) => console.error(error.message),
});
