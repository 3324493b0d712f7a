import { follow, type Link } from "../shared/requests.js";
import { applyUpdate, type LiveView } from "./view.js";

export function followAuction(
  token: string,
  show: (view: LiveView) => void,
  tell: (link: Link) => void,
): Promise<void> {
  const read = (line: string, before?: LiveView): LiveView =>
    before ? applyUpdate(before, JSON.parse(line)) : JSON.parse(line);
  return follow("api/live", token, { read, isLast: ({ result }) => result !== undefined, show, tell });
}
