# Written by `npm run manifests` from charts/reeve. Apply crds/ with it.
