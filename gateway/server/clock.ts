export interface Clock {
  readonly simulated: boolean;
  /** As of the last `read`. */
  readonly nowMs: number;
  read(): void;
}

export class WallClock implements Clock {
  readonly simulated = false;
  nowMs = Date.now();

  read(): void {
    this.nowMs = Date.now();
  }
}

/** Stands still at its starting time until it is told to run. */
export class SimulatedClock implements Clock {
  readonly simulated = true;
  nowMs = NaN;
  private originMs = NaN;
  private sinceMs = performance.now();
  private speed = 0;

  constructor(startMs: number) {
    this.nowMs = this.originMs = startMs;
  }

  read(): void {
    this.nowMs = Math.floor(this.originMs + (performance.now() - this.sinceMs) * this.speed);
  }

  /** Runs on at this many times normal speed, from now or from a later time. */
  run(speed: number, fromMs = -Infinity): void {
    this.read();
    this.nowMs = this.originMs = Math.max(fromMs, this.nowMs);
    this.sinceMs = performance.now();
    this.speed = speed;
  }
}
