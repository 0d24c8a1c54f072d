# Put the four required values into a file named .env beside this one. See docs/running.md.
services:
  waypost:
    build: .
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:4000:4000"
    environment:
      DATABASE_URL: postgres://waypost@postgres:5432/waypost
      PGPASSWORD: ${POSTGRES_PASSWORD:?}
      WAYPOST_TOKEN_SECRET: ${WAYPOST_TOKEN_SECRET:?}
      WAYPOST_ADMIN_EMAIL: ${WAYPOST_ADMIN_EMAIL:?}
      WAYPOST_ADMIN_PASSWORD: ${WAYPOST_ADMIN_PASSWORD:?}
      WAYPOST_PUBLIC_URL: ${WAYPOST_PUBLIC_URL:-}
      MAIL_URL: ${MAIL_URL:-}
    volumes:
      - waypost:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: waypost
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=waypost"]
      interval: 5s
      retries: 20

volumes:
  waypost:
  postgres:
