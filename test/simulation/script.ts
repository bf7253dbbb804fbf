// Turns a drawn world into its requests and incidents.
import { seededIds } from '../support/service.ts';
import type { Replica, Script, Stage } from './stage.ts';
import type { Visit } from './visit.ts';
import { Dice, WINDOW, WINDOWS, type World } from './world.ts';

const BUSY = WINDOWS * WINDOW;

export function scriptOf(world: World): Script {
  return {
    setting: world.setting,
    until: BUSY + 2.5 * WINDOW,
    direct(stage) {
      const dice = new Dice(world.seed + 2 ** 31);
      const services = world.services.map(({ replicas }, index) =>
        Array.from({ length: replicas }, () => stage.join(`service${index}`)),
      );
      sendTraffic(stage, world, dice, services);
      for (const trouble of world.troubles) TROUBLES[trouble](stage, dice, services.flat());
    },
  };
}

function sendTraffic(stage: Stage, world: World, dice: Dice, services: Replica[][]) {
  const ids = seededIds(stage.nextSeed());
  const sometimes = (feature: World['features'][number], probability: number) =>
    world.features.includes(feature) && dice.chance(probability);

  const visit = (depth: number): Visit => {
    const calls: Visit['calls'] = [];
    if (services[depth + 1] && dice.chance(0.8)) calls.push([0, visit(depth + 1)]);
    if (services[depth + 1] && dice.chance(0.15))
      calls.push([dice.between(0, 600), visit(depth + 1)]);
    const own = sometimes('long', 0.15) ? dice.between(1000, WINDOW) : dice.between(5, 150);
    const millis = own + (calls[0]?.[1].millis ?? 0) * Number(calls[0]?.[0] === 0);
    const length = sometimes('large', 0.05) ? dice.between(5, 40) : dice.between(0, 2);
    const children = Array.from({ length }, (): [number, number] => [0, dice.between(0, millis)]);
    if (sometimes('late', 0.15)) children.push([0, millis + dice.between(50, 0.8 * WINDOW)]);
    if (sometimes('late', 0.1)) {
      const start = millis + dice.between(50, 0.8 * WINDOW);
      children.push([start, start + 20]);
    }
    return {
      replica: dice.pick(services[depth]),
      route: `/${depth}/${dice.zipf(world.services[depth].routes)}`,
      millis: Math.min(millis, WINDOW),
      error: dice.chance(world.failureRate) ? ['Timeout', 'TypeError'][dice.zipf(2)] : undefined,
      children,
      hasFailingChild: sometimes('failing children', 0.2),
      hasPriority: sometimes('priority', 0.04),
      padding: sometimes('large', 0.05) ? dice.between(500, 8000) : 0,
      calls,
    };
  };

  for (let i = 0; i < WINDOWS * world.requestsPerWindow; i++) {
    const at = dice.between(0, BUSY - 1);
    if (sometimes('pages', 0.1)) {
      const traceId = ids.generateTraceId();
      for (let more = dice.between(2, 5); more > 0; more--)
        stage.request(at + dice.pick([0, 300, 3000]) * dice.random(), { ...visit(0), traceId });
    } else stage.request(at, visit(0));
  }
  if (world.features.includes('flood')) {
    const flood = { replica: services[0][0], route: '/load', traceId: ids.generateTraceId() };
    for (let i = 0; i < 500; i++) stage.request(WINDOW + 1000 + 15 * i, flood);
  }
}

type Trouble = (stage: Stage, dice: Dice, replicas: Replica[]) => void;

const outage =
  (of: 'redis' | 'receiver'): Trouble =>
  (stage, dice, replicas) => {
    const [at, millis] = [dice.between(0, BUSY), dice.between(1000, 1.2 * WINDOW)];
    const reach = dice.pick(['down', 'silent'] as const);
    for (const replica of dice.chance(0.5) ? replicas : [dice.pick(replicas)])
      stage.outage(at, millis, replica, of, reach);
  };

const TROUBLES: Record<World['troubles'][number], Trouble> = {
  flushes(stage, dice, replicas) {
    for (let left = dice.pick([1, 4, 25]); left > 0; left--)
      stage.flush(dice.between(0, BUSY), dice.pick(replicas));
  },
  update(stage, dice) {
    const factor = dice.pick([0.5, 2]);
    const scaled = Object.entries(stage.ledger.setting.budget).map(([name, amount]) => [
      name,
      Math.max(name === 'bytesPerWindow' ? 1000 : 1, Math.ceil(amount * factor)),
    ]);
    stage.update(dice.between(100, BUSY - WINDOW), Object.fromEntries(scaled));
  },
  restart: (stage, dice, replicas) =>
    stage.replace(dice.between(0, BUSY), dice.pick(replicas), 'restart'),
  'crash loop'(stage, dice, replicas) {
    const replica = dice.pick(replicas);
    for (let at = 1100; at < BUSY; at += 1500) stage.replace(at, replica, 'restart');
  },
  kill: (stage, dice, replicas) =>
    stage.replace(dice.between(0, BUSY), dice.pick(replicas), 'kill'),
  'exporter outage': outage('receiver'),
  'redis outage': outage('redis'),
};
