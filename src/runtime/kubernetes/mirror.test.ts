import fc from "fast-check";
import { expect, it } from "vitest";
import { ObjectCache } from "../object-cache.ts";
import { Mirror } from "./mirror.ts";

const at = (version, uid = "a", namespace = "ns") => ({
  metadata: { namespace, name: "x", uid, resourceVersion: String(version) },
});

function aMirror(...objects) {
  const cache = new ObjectCache();
  const mirror = new Mirror(cache, "ns");
  mirror.listed(objects, "9");
  return { cache, mirror };
}

it("shows its own writes at once, however far behind the watch and the lists are", () => {
  const steps = fc.array(fc.constantFrom("write", "delete", "watch", "watch", "list"), { size: "large" });
  fc.assert(
    fc.property(fc.array(fc.nat(3), { minLength: 1 }), steps, (lags, steps) => {
      const { cache, mirror } = aMirror();
      const history = [];
      let current;
      let delivered = 0;
      const actions = {
        write() {
          const type = current ? "MODIFIED" : "ADDED";
          current = at(10 + history.length, current?.metadata.uid ?? `uid-${history.length}`);
          history.push([type, current]);
          mirror.wrote(current);
        },
        delete() {
          if (!current) return;
          history.push(["DELETED", at(10 + history.length, current.metadata.uid)]);
          mirror.deleted(current);
          current = undefined;
        },
        watch() {
          if (delivered < history.length) mirror.watched(...history[delivered++]);
        },
        list(lag) {
          delivered = Math.max(delivered, history.length - lag);
          const [type = "DELETED", object] = history[delivered - 1] ?? [];
          mirror.listed(type === "DELETED" ? [] : [object], String(9 + delivered));
        },
      };
      steps.forEach((step, index) => {
        actions[step](lags[index % lags.length]);
        expect(cache.list()).toEqual(current ? [current] : []);
      });
    }),
  );
});

it("does not revive an object when a write's reply comes after its deletion", () => {
  const { cache, mirror } = aMirror();
  mirror.watched("ADDED", at(10));
  mirror.watched("DELETED", at(11));
  mirror.wrote(at(10));
  expect(cache.list()).toEqual([]);
});

it("announces what a list shows to be gone, and leaves other namespaces alone", () => {
  const { cache, mirror } = aMirror(at(5));
  cache.put(at(6, "b", "other"));
  const changed = [];
  cache.onChange((object) => changed.push(object));
  mirror.listed([at(5)], "20");
  expect(changed).toEqual([]);
  mirror.listed([], "21");
  expect(changed).toEqual([at(5)]);
  expect(cache.list()).toEqual([at(6, "b", "other")]);
});

it("follows a cluster that was restored from a backup", () => {
  const { cache, mirror } = aMirror(at(8));
  mirror.listed([at(3)], "4");
  expect(cache.list()).toEqual([at(3)]);
});
