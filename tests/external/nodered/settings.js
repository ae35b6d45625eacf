// Node-RED's settings for the tests: loopback only, no look-ups, and a calendar that they move.

const fs = require("node:fs");

// The time of day stands still at what this file says. Timers run as usual.
const now = () => Number(fs.readFileSync(process.env.CLOCK_FILE, "utf8"));
globalThis.Date = new Proxy(Date, {
    construct: (real, values) => (values.length ? new real(...values) : new real(now())),
    get: (real, key) => (key === "now" ? now : real[key]),
});

module.exports = {
    uiHost: "127.0.0.1",
    flowFile: "flows.json",
    credentialSecret: false,
    disableEditor: true,
    telemetry: { enabled: false, updateNotification: false },
    externalModules: {
        autoInstall: false,
        palette: { allowInstall: false },
        modules: { allowInstall: false },
    },
};
