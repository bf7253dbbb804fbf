// One build serves every set-up. Two of these files are written from docs/recipes.md.
if (process.env.SET_UP === 'startReservoirSdk') await import('./set-ups/one-call');
if (process.env.SET_UP === '@vercel/otel') await import('./set-ups/vercel');
if (process.env.SET_UP === 'NodeSDK') await import('./set-ups/node-sdk');

export {};
