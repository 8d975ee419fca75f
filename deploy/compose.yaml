# Each part in a container of its own, with Artemis and PostgreSQL. Untried: no container engine
# was at hand. docs/operations.md says what to put in ./config/tarmac.conf.
#
#   BROKER_PASSWORD=... DATABASE_PASSWORD=... docker compose up --scale merger=3
x-part: &part
  build:
    context: ..
    dockerfile: deploy/Containerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  volumes:
    - ./config:/etc/tarmac:ro

services:
  artemis:
    image: apache/artemis:2.57.0
    restart: unless-stopped
    environment:
      ARTEMIS_USER: tarmac
      ARTEMIS_PASSWORD: ${BROKER_PASSWORD:?}
      EXTRA_ARGS: --role tarmac --no-web
    volumes:
      - broker:/var/lib/artemis-instance
      - ./artemis:/var/lib/artemis-instance/etc-override:ro

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: tarmac
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes:
      - database:/var/lib/postgresql/data

  router:
    <<: *part
    command: router
    ports:
      - 127.0.0.1:8086:8086

  merger:
    <<: *part
    command: merger

  notifier:
    <<: *part
    command: notifier

volumes:
  broker:
  database:
