import fc from "fast-check";

// Property tests draw the same cases on every run; SEED draws others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
