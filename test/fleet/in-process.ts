import { onTestFinished } from 'vitest';
import { Simulation } from '../../bench/fleet/simulation.ts';
import { service } from '../support/service.ts';

/** Starts a `Simulation` whose members are test services. It closes when the test ends. */
export function simulation(client, fleetOptions = {}) {
  const fleet = new Simulation();
  let seed = 0;
  onTestFinished(() => fleet.close());
  return {
    clock: fleet.clock,
    boundary: () => fleet.boundary(),
    join(name: string, options = {}, through = client) {
      const member = service(
        { ...fleet.options({ client: through, name, ...fleetOptions }), ...options },
        { seed: seed++ },
      );
      fleet.add(member.processor);
      return member;
    },
  };
}
