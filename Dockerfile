FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/kuiki
COPY . .
# With a filled wheelhouse/ (docs/deployment.md), nothing is downloaded.
RUN if [ -d wheelhouse ]; then export PIP_NO_INDEX=1 PIP_FIND_LINKS=/source/wheelhouse; fi; \
    /opt/kuiki/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home kuiki && install -d -o kuiki -g kuiki -m 700 /data
COPY --from=build /opt/kuiki /opt/kuiki
ENV PATH=/opt/kuiki/bin:$PATH
ENV PYTHONUNBUFFERED=1
ENV KUIKI_DATA_DIR=/data
ENV KUIKI_PRODUCTION=true
USER kuiki
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "kuiki.config.wsgi", "--bind", "0.0.0.0:8000", "--threads", "8", "--no-control-socket"]
