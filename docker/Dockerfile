# From the root of the checkout: docker build -f docker/Dockerfile -t tjobs .
FROM --platform=linux/amd64 mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN mkdir /opt/tjobs \
  && tar --extract --file "$(deploy/make-archive -p:RunAnalyzers=false)" --directory /opt/tjobs --strip-components 1

FROM --platform=linux/amd64 mcr.microsoft.com/dotnet/runtime-deps:10.0
RUN apt-get update \
  && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends curl tzdata util-linux \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --create-home tjobs \
  && install --directory --owner tjobs --mode 700 /var/lib/tjobs
COPY --from=build /opt/tjobs /opt/tjobs
RUN /opt/tjobs/bin/tjobs links /usr/local/bin
ENV TJOBS_HOME=/var/lib/tjobs TJOBS_SHELL=/bin/bash
USER tjobs
CMD ["tjobs", "--help"]
