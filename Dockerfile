# Untested: no image has been built from this file. docs/installing.md says how to use it.
ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /source
COPY .npmrc package.json package-lock.json ./
RUN npm ci --no-audit --no-fund
COPY . .
# Pruning keeps the versions of the lock file. Prisma's command line is an optional peer, which only the build needs.
RUN npm run build && npm prune --omit=dev --omit=optional --no-audit --no-fund \
  && rm -r src scripts tsconfig.json

FROM node:${NODE_VERSION}-bookworm-slim
COPY --from=build /source /opt/deckwise
RUN ln -s /opt/deckwise/dist/cli/main.js /usr/local/bin/deckwise && install -d -o node -g node /data
USER node
WORKDIR /data
VOLUME /data
ENV NODE_ENV=production DECKWISE_HOST=0.0.0.0
EXPOSE 4000
ENTRYPOINT ["deckwise"]
CMD ["serve"]
