import { ProtocolError } from "#protocol";
import { amount } from "#support";
import { NETWORK_LIMITS, type Timeouts } from "./limits.js";

const { noiseBurst, noisePerSecond, totalDeadlines, secondsPerValue } = NETWORK_LIMITS;

/** How long one bidder has kept the auction waiting. Only an answer buys time, so reconnecting gains nothing. */
export class StallDetector {
  readonly #timeouts: Timeouts;
  #silent = 0;
  #away = 0;
  #waited = 0;
  #values = 0;
  #noise = 0;

  constructor(timeouts: Timeouts) {
    this.#timeouts = timeouts;
  }

  startAuction(): void {
    [this.#silent, this.#away, this.#waited, this.#values] = [0, 0, 0, 0];
  }

  answered(values: number): void {
    [this.#silent, this.#away] = [0, 0];
    this.#values += values;
  }

  /** Time in which the bidder owed an answer. */
  wait(seconds: number, isConnected: boolean): ProtocolError | undefined {
    const { answerSeconds, reconnectSeconds } = this.#timeouts;
    if (isConnected) this.#silent += seconds;
    else this.#away += seconds;
    this.#waited += seconds;

    if (this.#away > reconnectSeconds) {
      return new ProtocolError("disconnected", `it stayed away for ${amount(reconnectSeconds)} s`);
    }
    if (this.#silent > answerSeconds) {
      return new ProtocolError("answer-timeout", `it gave no answer for ${amount(answerSeconds)} s`);
    }
    // One full absence comes on top, so that a long reconnection time means what it says.
    if (this.#waited > totalDeadlines * answerSeconds + reconnectSeconds + secondsPerValue * this.#values) {
      return new ProtocolError("too-slow", `it took ${amount(this.#waited)} s in all for ${this.#values} values`);
    }
    return undefined;
  }

  /** A ping, a pong or a reconnection. */
  hearNoise(): ProtocolError | undefined {
    if (++this.#noise <= noiseBurst) return undefined;
    return new ProtocolError("flood", "it sent a flood of pings, pongs or reconnections");
  }

  forgetNoise(seconds: number): void {
    this.#noise = Math.max(0, this.#noise - noisePerSecond * seconds);
  }
}
