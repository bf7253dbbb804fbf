/** Prints what the process has taken so far, in all its threads, and ends it. */
module.exports = function report() {
  const { user, system } = process.cpuUsage();
  console.log(JSON.stringify({ millis: performance.now(), cpuMillis: (user + system) / 1000 }));
  process.exit();
};
