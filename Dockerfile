ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /opt/reeve
COPY .npmrc package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts

FROM dependencies AS build
RUN npm install --no-save --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.js scripts/
COPY src src
RUN npm run build && chmod +x dist/reeve.js

# Only the last layer changes with the source.
FROM ${NODE_IMAGE}
COPY --from=dependencies /opt/reeve /opt/reeve
RUN ln -s /opt/reeve/dist/reeve.js /usr/local/bin/reeve && mkdir -p /var/lib/reeve && chown 1000:1000 /var/lib/reeve
ENV NODE_ENV=production
# A number, so that the kubelet can verify runAsNonRoot.
USER 1000:1000
WORKDIR /var/lib/reeve
EXPOSE 8888
ENTRYPOINT ["reeve"]
CMD ["--help"]
COPY --from=build /opt/reeve/dist /opt/reeve/dist
