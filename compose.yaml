# Trynet for an agency. docs/hosting.md explains each setting.
x-trynet: &trynet
  build: .
  restart: unless-stopped
  init: true
  depends_on: [redis]
  volumes: [data:/data]
  environment:
    TRYNET_REDIS: redis://redis:6379/0
    TRYNET_WORKERS: ${TRYNET_WORKERS:-2}
    TRYNET_URL: ${TRYNET_URL:-}
    TRYNET_PASSWORD: ${TRYNET_PASSWORD:?Set TRYNET_PASSWORD}
    TRYNET_EDITORS: everyone
    TRYNET_READ_ONLY: ${TRYNET_READ_ONLY:-}

services:
  web:
    <<: *trynet
    ports: ["127.0.0.1:8050:8050"]
  worker:
    <<: *trynet
    command: python cli.py worker
    healthcheck: { disable: true }
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # It holds only what can be computed again, so it needs no disk.
    command: redis-server --save "" --maxmemory 512mb --maxmemory-policy volatile-lru

volumes:
  data:
