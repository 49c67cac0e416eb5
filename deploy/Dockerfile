# From the top of the checkout: docker build --file deploy/Dockerfile --tag gridtally .
FROM python:3.11-slim AS build
WORKDIR /source
COPY LICENSE README.md constraints.txt pyproject.toml ./
COPY services services
RUN python -m venv /opt/gridtally \
    && /opt/gridtally/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/gridtally /opt/gridtally
RUN useradd --uid 10001 --user-group --no-create-home gridtally
# Probes and Prometheus come from outside the container. Each has its own address, so one port serves all.
ENV PATH=/opt/gridtally/bin:$PATH \
    GRIDTALLY_HOST=0.0.0.0 \
    GRIDTALLY_PORT=9400
# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /tmp
EXPOSE 9400
ENTRYPOINT ["gridtally"]
CMD ["--help"]
