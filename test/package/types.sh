# A module that was written against the declarations of release 0.1.0 still passes the type checker.
checkout=$(dirname "$0")/../..
cp "$checkout/test/formats/1/surface/types.ts" .
"$checkout/node_modules/.bin/tsc" --noEmit --strict --module nodenext --target es2023 types.ts
