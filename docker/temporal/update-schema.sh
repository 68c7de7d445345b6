# Creates or upgrades Temporal's two databases. Each command leaves alone what is there already.
set -eu

tool() { temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u temporal --db "$@"; }

update() {
  tool "$1" setup-schema -v 0.0
  tool "$1" update-schema -d "/etc/temporal/schema/postgresql/v12/$2/versioned"
}

update temporal temporal
tool temporal_visibility create
update temporal_visibility visibility
