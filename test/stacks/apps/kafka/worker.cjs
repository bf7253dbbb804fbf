// There is no broker: this consumer hands out 200 batches. The instrumentation is the real one.
const consumer = {
  events: {},
  on() {},
  async run({ eachBatch }) {
    for (let i = 0; i < 200; i++) {
      const topic = i % 40 ? 'orders' : 'refunds';
      await eachBatch({ batch: { topic, partition: 0, messages: [{ offset: String(i) }] } });
    }
  },
};
require.cache[require.resolve('kafkajs/src/consumer')] = { loaded: true, exports: () => consumer };

const { Kafka } = require('kafkajs');

new Kafka({ brokers: [] }).consumer({ groupId: 'shop' }).run({ eachBatch: async () => {} });
