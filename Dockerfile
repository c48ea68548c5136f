FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY migrations migrations
COPY service service
COPY workers workers
RUN python -m venv /opt/bearinglife \
    && /opt/bearinglife/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 bearinglife
COPY --from=build /opt/bearinglife /opt/bearinglife
ENV PATH=/opt/bearinglife/bin:$PATH
USER 10001
WORKDIR /home/bearinglife
EXPOSE 8000
CMD ["bearinglife", "api", "--host", "0.0.0.0", "--port", "8000"]
