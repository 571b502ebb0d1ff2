import { pino } from "pino";
import { expect, it } from "vitest";
import { Election } from "../src/runtime/kubernetes/election.ts";
import { useNamespace } from "./support/namespace.ts";
import { relayedClient } from "./support/relay.ts";

const ns = useNamespace("election");
/** Too long to run out during a test, so that a takeover has another cause. */
const PATIENT = { durationMs: 3_600_000, giveUpMs: 1_800_000, roundMs: 200 };

async function campaign({ onTestFinished }, name, identity, timing = PATIENT) {
  const [relay, logged] = [await relayedClient(onTestFinished), []];
  const log = pino({}, { write: (line) => logged.push(JSON.parse(line)) });
  const election = new Election({
    client: relay.client,
    lease: { namespace: ns.name, name },
    identity,
    url: `http://${identity}`,
    log,
    timing,
  });
  onTestFinished(() => election.resign());
  return { election, relay, logged, joined: election.join() };
}

/** It is never scheduled: only its existence counts. */
const aPod = (name) => ({
  apiVersion: "v1",
  kind: "Pod",
  metadata: { name },
  spec: {
    schedulerName: "none",
    securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
    containers: [
      { name, image: "none", securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } } },
    ],
  },
});

const aLease = (name, holderIdentity, renewTime) => ({
  apiVersion: "coordination.k8s.io/v1",
  kind: "Lease",
  metadata: { name },
  spec: { holderIdentity, renewTime, leaseDurationSeconds: 3600 },
});

it.concurrent("elects one of three, and another when that resigns", async (test) => {
  const names = ["a", "b", "c"];
  await ns.apply(names.map(aPod));
  const all = await Promise.all(names.map((name) => campaign(test, "three", name)));
  await Promise.all(all.map(({ joined }) => joined));
  const leaders = () => all.filter(({ election }) => election.isHeld);
  expect(leaders()).toHaveLength(1);
  const { spec } = await ns.get("lease/three");
  expect(all.map(({ election }) => election.holderUrl)).toEqual(Array(3).fill(`http://${spec.holderIdentity}`));

  await leaders()[0].election.resign();
  await test.expect.poll(() => leaders().length).toBe(1);
  expect((await ns.get("lease/three")).spec.leaseTransitions).toBe(1);
});

it.concurrent("makes a leader that is cut off give up before another takes over", async (test) => {
  const timing = { durationMs: 12_000, giveUpMs: 8000, roundMs: 200 };
  await ns.apply(aPod("old"));
  const old = await campaign(test, "cut", "old", timing);
  await old.election.won;
  const next = await campaign(test, "cut", "next", timing);
  await next.joined;
  old.relay.blackOut();
  await next.election.won;
  expect(old.election.isHeld).toBe(false);
  expect((await old.election.lost).message).toContain("could not be renewed");
  expect(old.logged).toContainEqual(
    expect.objectContaining({ level: 50, msg: expect.stringContaining("election is failing") }),
  );
});

it.concurrent("pays no heed to the holder's clock, but takes over once its pod is gone", async (test) => {
  await ns.apply([aPod("slow"), aLease("skew", "slow", "2001-01-01T00:00:00.000000Z")]);
  const { election, joined } = await campaign(test, "skew", "other");
  await joined;
  expect(election.isHeld).toBe(false);
  await ns.kubectl("delete", "pod/slow");
  await election.won;
});

it.concurrent("gives a restarted container its Lease back at once, and notices when it is taken", async (test) => {
  await ns.apply(aLease("own", "me"));
  const { election, joined } = await campaign(test, "own", "me");
  await joined;
  expect(election.isHeld).toBe(true);
  await ns.kubectl("patch", "lease/own", "--type=merge", "-p", '{"spec":{"holderIdentity":"thief"}}');
  expect((await election.lost).message).toContain("thief has taken it");
});
