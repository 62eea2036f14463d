FROM python:3.11-slim AS build
RUN python -m venv /opt/escala
COPY . /source
RUN /opt/escala/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/escala /opt/escala
RUN useradd --uid 10001 --home-dir /data --no-create-home escala \
    && install --directory --owner escala --mode 700 /data
ENV PATH=/opt/escala/bin:$PATH ESCALA_DATA_DIR=/data PYTHONUNBUFFERED=1
USER escala
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["escala"]
CMD ["serve", "--host", "0.0.0.0"]
