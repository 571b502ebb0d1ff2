ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /opt/reeve
COPY .npmrc package.json package-lock.json ./
RUN --mount=type=cache,target=/root/.npm npm ci --omit=dev --ignore-scripts \
  && ln -s /opt/reeve/dist/reeve.js /usr/local/bin/reeve \
  && mkdir -p /var/lib/reeve && chown 1000:1000 /var/lib/reeve

FROM dependencies AS build
RUN --mount=type=cache,target=/root/.npm npm install --no-save --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.js scripts/
COPY src src
RUN npm run --silent build && chmod +x dist/reeve.js

FROM dependencies
ENV NODE_ENV=production
# A number, so that the kubelet can verify runAsNonRoot.
USER 1000:1000
WORKDIR /var/lib/reeve
EXPOSE 8888
ENTRYPOINT ["reeve"]
CMD ["--help"]
# Last, because it is the only layer that changes with the source.
COPY --from=build /opt/reeve/dist /opt/reeve/dist
