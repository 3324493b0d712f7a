import { useEffect, useState } from "preact/hooks";
import { follow, type Link } from "../shared/requests.js";
import { BEAT_SECONDS } from "./views.js";

/** It goes on trying after the end of the class, which the lecturer may resume. */
export function useFeed<View>(path: string, secret: string): { view?: View; link: Link } {
  const [view, show] = useState<View>();
  const [link, tell] = useState<Link>("connecting");
  useEffect(() => {
    const read = (line: string): View => JSON.parse(line);
    void follow(path, secret, { read, isLast: () => false, show, tell, silentSeconds: 3 * BEAT_SECONDS });
  }, [path, secret]);
  return { view, link };
}
