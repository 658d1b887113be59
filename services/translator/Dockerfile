# The translator. Build it from the project's root:
#   docker build -f services/translator/Dockerfile -t ne-cloud-translator .
# It is a Lambda function where AWS_LAMBDA_RUNTIME_API is set, and polls SQS anywhere else.

# Any Debian 12 with Node 20 or later and npm will do.
ARG BASE_IMAGE=node:24-bookworm-slim

FROM ${BASE_IMAGE}
WORKDIR /app

# The list that `npm start` installs from.
COPY scripts/debian-packages.json scripts/
RUN apt-get update \
 && apt-get install --yes --no-install-recommends $(node -p " \
      const { llvm, service, serviceOn } = require('./scripts/debian-packages.json'); \
      [...llvm, ...service, ...serviceOn[process.arch]].join(' ')") \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb

COPY package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --no-audit --no-fund --cache /tmp/npm && rm -rf /tmp/npm
ENV PATH=/app/node_modules/.bin:$PATH NE_CACHE_DIR=/opt/ne-cloud

# The runtime, libc and the C++ library are built here, so that a start only reads. Lambda runs as a user of its own choosing.
COPY . .
RUN node scripts/build-toolchain.ts --all --further \
 && rm -rf /opt/ne-cloud/downloads \
 && chmod -R a+rX /opt/ne-cloud packages runtime scripts services shared package.json

# The local copy of the module cache fits Lambda's smallest /tmp.
ENV NE_DATA_DIR=/tmp/ne-cloud NE_MODULE_CACHE_BYTES=268435456 HOST=0.0.0.0 HOME=/tmp
USER 65534:65534
EXPOSE 8787
ENTRYPOINT ["/app/node_modules/.bin/node", "--max-semi-space-size=8", "/app/services/translator/cloud/main.ts"]
