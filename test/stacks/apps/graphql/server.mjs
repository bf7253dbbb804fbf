import { buildSchema } from 'graphql';

const schema = buildSchema('type Query { item(id: Int): Int } type Mutation { refund: Int }');
const rootValue = {
  async item({ id }) {
    if (id < 0) throw new Error('no such item');
    return id;
  },
  refund: async () => 1,
};

if (process.env.SERVER === 'Apollo Server') {
  const { ApolloServer } = await import('@apollo/server');
  const { startStandaloneServer } = await import('@apollo/server/standalone');
  const listen = { port: 0, host: '127.0.0.1' };
  const { url } = await startStandaloneServer(new ApolloServer({ schema, rootValue }), { listen });
  console.log(`port ${new URL(url).port}`);
} else {
  const { default: express } = await import('express');
  const { createHandler } = await import('graphql-http/lib/use/express');
  const app = express().all('/graphql', createHandler({ schema, rootValue }));
  const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
}
