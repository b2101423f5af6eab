# Tianjian on PostgreSQL, for an HTTPS proxy on the same host. See docs/operations.md.
services:
  tianjian:
    build: .
    restart: unless-stopped
    environment:
      TIANJIAN_DATABASE: postgresql://tianjian@postgres/tianjian
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
      TIANJIAN_PUBLIC_URL: ${TIANJIAN_PUBLIC_URL:-}
      # The port is published on loopback only, so all that reaches it has come through the host's proxy.
      TIANJIAN_PROXY: 172.16.0.0/12 192.168.0.0/16
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - data:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: tianjian
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tianjian]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:
