# From the repository's root: docker build -f deploy/Dockerfile -t batchval .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/BatchValuation.Host --configuration Release --output /app --use-current-runtime -p:PublishReadyToRun=true -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# Schedules need the time zone database.
RUN apt-get update && apt-get install -y --no-install-recommends tzdata && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
USER $APP_UID
ENTRYPOINT ["/app/batchval"]
CMD ["worker"]
