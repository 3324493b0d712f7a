import { type ChildProcess, fork, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { userEnvironment } from "#bidder/user-environment.js";
import { unpackValues } from "#protocol";
import type { HostReply, HostRequest } from "./messages.js";

/** A host's process and the way to talk to it. A failure to send means that it is ending, and how it ends says more. */
export interface HostProcess {
  readonly child: ChildProcess;
  send(request: HostRequest): void;
}

type OnReply = (reply: HostReply) => void;

// Detached, or Ctrl-C, after which a worker finishes its series, would count against the entrant.
const APART = { detached: true, windowsHide: true };

/** `-c` puts the working folder first on the path, where a student's random.py would hide the real one. */
const PYTHON_HOST =
  "import sys; sys.path[:] = filter(None, sys.path); from candor_bidder.host import serve; serve(sys.argv[1])";

function startJavaScript(path: string, onReply: OnReply): HostProcess {
  const child = fork(createRequire(import.meta.url).resolve("#dist/file-host.js"), [path], {
    ...APART,
    serialization: "advanced",
    execArgv: [],
    env: userEnvironment(),
    // What the file prints goes to standard error, clear of the result. The host ends when the last pipe closes.
    stdio: ["ignore", 2, 2, "ipc", "pipe"],
  });
  child.on("message", onReply).channel?.unref();
  return { child, send: (request) => child.send(request, () => {}) };
}

function jsonOf(request: HostRequest): string {
  if (!("query" in request)) return JSON.stringify(request);
  return JSON.stringify({ query: { ...request.query, masks: Buffer.from(request.query.masks).toString("base64") } });
}

function replyOf(line: string): HostReply {
  try {
    const { answers, ...reply } = JSON.parse(line);
    return { ...reply, answers: answers === undefined ? undefined : unpackValues(Buffer.from(answers, "base64")) };
  } catch {
    return { error: `Python printed this as it started: ${line}` };
  }
}

function startPython(path: string, onReply: OnReply): HostProcess {
  const python = process.env.CANDOR_PYTHON || (process.platform === "win32" ? "python" : "python3");
  const child = spawn(python, ["-u", "-c", PYTHON_HOST, path], {
    ...APART,
    // With a fixed hash seed, a set of names has the same order in every run.
    env: { PYTHONHASHSEED: "0", ...userEnvironment() },
    stdio: ["pipe", "pipe", "inherit"],
  });
  createInterface(child.stdout).on("line", (line) => onReply(replyOf(line)));
  return { child, send: (request) => child.stdin.write(`${jsonOf(request)}\n`) };
}

export function isPython(path: string): boolean {
  return /\.py$/i.test(path);
}

/** It does not keep us running, so whoever waits for it must hold a timer. */
export function startHostProcess(path: string, onReply: OnReply): HostProcess {
  const host = (isPython(path) ? startPython : startJavaScript)(path, onReply);
  host.child.unref();
  for (const pipe of host.child.stdio ?? []) if (pipe instanceof Socket) pipe.on("error", () => {}).unref();
  return host;
}

/** Also ends what it started, such as an outside solver, where the system has groups of processes. */
export function killGroup(child: ChildProcess): void {
  try {
    if (child.pid) process.kill(-child.pid, "SIGKILL");
  } catch {
    child.kill("SIGKILL");
  }
}
