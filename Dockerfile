FROM python:3.12-slim

RUN useradd --create-home --uid 1000 trynet && install -d -o trynet /data
ENV TRYNET_DATA=/data
WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .

USER trynet
EXPOSE 8050
HEALTHCHECK CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8050/health')"]
CMD ["python", "app.py", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
