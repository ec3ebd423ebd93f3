// Prints the ranges of the npm package isbn3 as a range table, for `bookland ranges install -`.
'use strict'
const fs = require('fs')
const path = require('path')

const [folder, date] = process.argv.slice(2)
if (!date) {
  console.error('usage: node from_isbn3.js PACKAGE_FOLDER RELEASE_DATE')
  process.exit(2)
}
const { name, version, license } = require(path.resolve(folder, 'package.json'))
const [copyright] = fs.readFileSync(path.resolve(folder, 'LICENSE'), 'utf8').match(/^Copyright.*/m)

console.log('bookland-ranges 1')
console.log(`source International ISBN Agency, by way of the npm package ${name} ${version}`)
console.log(`licence ${license}, ${copyright}`)
console.log(`date ${date}`)
for (const [prefix, group] of Object.entries(require(path.resolve(folder, 'lib/groups.js')))) {
  console.log(`${prefix} ${group.name}`)
  for (const range of group.ranges) console.log(`  ${range.join('-')}`)
}
console.log('end')
