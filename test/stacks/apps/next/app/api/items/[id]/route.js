import { setTimeout as sleep } from 'node:timers/promises';

export async function GET(_request, { params }) {
  const { id } = await params;
  await sleep(1);
  if (id === 'thrown') throw new Error('no such item');
  return Response.json({ id }, { status: id === 'broken' ? 500 : 200 });
}
