// Runs ONNX models for the Go tests: one JSON request a line in, one answer a line out.
// Numbers travel as the base64 of their doubles, since JSON has no NaN.
'use strict';
const readline = require('node:readline');

const ort = require(process.argv[2]);
ort.env.wasm.numThreads = 1;
console.log = console.error; // standard output is for the answers

async function run({ model, inputs }) {
  const session = await ort.InferenceSession.create(Buffer.from(model, 'base64'));
  try {
    const feeds = {};
    for (const [name, { data, dims }] of Object.entries(inputs)) {
      const bytes = Uint8Array.from(Buffer.from(data, 'base64'));
      feeds[name] = new ort.Tensor('float64', new Float64Array(bytes.buffer), dims);
    }
    const outputs = {};
    for (const [name, { data, dims, type }] of Object.entries(await session.run(feeds))) {
      outputs[name] = { data: Buffer.from(Float64Array.from(data, Number).buffer).toString('base64'), dims, type };
    }
    return { outputs };
  } finally {
    await session.release();
  }
}

(async () => {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const answer = await run(JSON.parse(line)).catch((error) => ({ error: String(error) }));
    process.stdout.write(JSON.stringify(answer) + '\n');
  }
})();
