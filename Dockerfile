FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN node scripts/build.js && npm prune --omit=dev --ignore-scripts

# No scenario and no valuation is in the image: each container is given its own, under /data.
FROM node:24-bookworm-slim
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
RUN ln -s /app/dist/candor.js /usr/local/bin/candor && install -d -o node -g node /data
USER node
WORKDIR /data
EXPOSE 8765
ENTRYPOINT ["candor"]
CMD ["--help"]
