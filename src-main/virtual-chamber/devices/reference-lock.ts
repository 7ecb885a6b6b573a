import type { Output } from '../physics/output';
import type { FaultDuration } from './device-faults';

/** An instrument's lock to the bench's common reference. Its phase does not survive a change of either. */
export class ReferenceLock {
  private isExternal = true;
  private loss: FaultDuration = 'over';

  constructor(private readonly outputs: readonly Output[]) {}

  get external(): boolean {
    return this.isExternal;
  }

  get locked(): boolean {
    return this.loss === 'over';
  }

  select(external: boolean): void {
    if (external === this.isExternal) return;
    this.isExternal = external;
    this.apply();
  }

  lose(duration: FaultDuration): void {
    if (duration === this.loss) return;
    this.loss = duration;
    this.apply();
  }

  /** Whether it is locked, which it also is on its own reference. A passing loss ends once it has been reported. */
  report(): boolean {
    const { locked } = this;
    if (this.loss === 'once') this.lose('over');
    return locked;
  }

  private apply(): void {
    for (const output of this.outputs) {
      output.coherent = this.isExternal && this.loss === 'over';
      output.losePhase();
    }
  }
}
