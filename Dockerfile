FROM python:3.11-slim-bookworm AS build
WORKDIR /source
RUN python -m venv /opt/tianjian
# The dependencies come first, so that a change to the code does not fetch them again.
COPY requirements.txt requirements-dev.txt ./
RUN /opt/tianjian/bin/pip install --no-cache-dir -r requirements.txt -c requirements-dev.txt psycopg psycopg-binary
COPY . .
RUN /opt/tianjian/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --no-create-home tianjian && install -d -o tianjian -m 700 /data
COPY --from=build /opt/tianjian /opt/tianjian
ENV PATH=/opt/tianjian/bin:$PATH TIANJIAN_DATA=/data TIANJIAN_HOST=0.0.0.0 TIANJIAN_PORT=8000
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=30s CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['TIANJIAN_PORT']), timeout=5); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["tianjian"]
CMD ["serve", "--log-level", "info"]
