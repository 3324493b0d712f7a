import { AuctionServer, type NetworkOptions } from "#auctioneer";
import type { Pages } from "#auctioneer/server/auction-server.js";
import { DEFAULT_TIMEOUTS } from "#auctioneer/server/limits.js";
import type { Classroom } from "./classroom.js";
import { Programs } from "./programs.js";

export interface HostedClass {
  readonly server: AuctionServer;
  /** Tells the programs that the class is over. Without that they just lose the line, and wait for it to resume. */
  dismiss(): Promise<void>;
  close(): Promise<void>;
}

/** Puts a class on a port, for programs and for `pages`. The caller then begins it. */
export async function hostClass(classroom: Classroom, network: NetworkOptions, pages?: Pages): Promise<HostedClass> {
  const server = new AuctionServer({
    ...network,
    pages,
    readmits: true,
    approve: (name, holder) => classroom.roll.join({ name, kind: "program", holder }, network.roster !== undefined),
  });
  const programs = new Programs(classroom, server, network.reconnectSeconds ?? DEFAULT_TIMEOUTS.reconnectSeconds);
  await server.open();
  return {
    server,
    dismiss: () => programs.dismiss(),
    close() {
      classroom.stop();
      return server.close();
    },
  };
}
