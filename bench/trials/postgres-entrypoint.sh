#!/bin/sh
# What docker-compose.yml needs of the official PostgreSQL image, for the stand-in that images.py makes.
set -eu
data=/var/lib/postgresql/data
PATH=$(echo /usr/lib/postgresql/*/bin):$PATH

if [ "$(id -u)" = 0 ]; then
    install -d -o postgres -m 700 "$data"
    chown postgres /var/run/postgresql
    exec setpriv --reuid postgres --regid postgres --init-groups "$0"
fi

if [ ! -s "$data/PG_VERSION" ]; then
    echo "$POSTGRES_PASSWORD" >/tmp/password
    initdb -D "$data" -U "$POSTGRES_USER" -E UTF8 --pwfile /tmp/password
    echo "host all all all scram-sha-256" >>"$data/pg_hba.conf"
    echo "CREATE DATABASE $POSTGRES_USER" | postgres --single -D "$data" postgres
fi
exec postgres -D "$data" -h '*'
