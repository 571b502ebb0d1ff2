if [[ -z ${E2E_PLATFORM:-} ]]; then
  if docker info >/dev/null 2>&1; then E2E_PLATFORM=kind; else E2E_PLATFORM=rig; fi
fi
export E2E_PLATFORM
