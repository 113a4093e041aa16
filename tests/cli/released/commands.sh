# Each line is run by itself, in order, in a folder with the examples and the samples. Lines are never changed.

# Adding and describing
concertina add mammals.nwk --json
concertina add mammals.nwk --format newick --memory 64M --json
concertina add mammals.csv --to mammals --key species --json
concertina add both.nex --name both --tree 1 --json
concertina add genes.nhx --tree all --no-follow --json
concertina generate genomes --rows 40 --columns 90 --seed 3 -o genomes.fa --json
concertina generate genomes -n 4 --columns 30 --protein | cksum
concertina generate random -n 40 --shuffle 10 --no-lengths --output random.nwk.gz --json
for shape in balanced star ladder random deep alignment; do concertina generate $shape --leaves 9; done | cksum
concertina add random.nwk.gz --json
concertina add genomes.fa --to random --json
mkdir -p disk/inner && printf abc > disk/inner/x && printf defgh > disk/y && concertina add disk --json
printf more >> disk/y && printf a > disk/inner/x && concertina add disk --json
concertina info mammals --json
concertina info genomes@1 --json
concertina --store elsewhere ls --json
concertina ls --rescue --json

# Finding
concertina find mammals bear
concertina find mammals '^L.on$' --regex --json
concertina find mammals Human --exact --json
concertina find mammals sea --prefix --count --json
concertina find mammals 'mass_kg>=5000'
concertina find mammals insects --field diet --count
concertina find genomes --motif ACGT --count --json
concertina find genomes --motif GATC --positions --json
concertina find random --motif GATC

# Marks, notes, bookmarks and saved views
concertina mark add cats mammals --clade Felidae --color '#e69f00' --json
printf 'Orca\nNarwhal\nYeti\n' > list.txt && concertina mark add mixed mammals --leaf Lion --match '^Koala' --where 'mass_kg<0.02' --list list.txt --id 1 --json
concertina mark remove mixed mammals --leaf Koala --json
concertina mark add copy mammals --set cats --json
concertina mark edit copy mammals --rename twin --color 010203 --hide --position 3 --json
concertina mark edit twin mammals --unhide --json
concertina mark combine any mammals --union cats mixed --json
concertina mark combine all mammals --intersection cats mixed --json
concertina mark combine rest mammals --difference cats mixed --json
concertina mark add site random --leaf t7 --columns 10-20,77 --json
concertina mark show all mammals --json
concertina mark show cats mammals
concertina mark export mammals --set mixed
concertina mark export mammals -o marks.tsv --json
concertina mark rm twin mammals --json
concertina mark import mammals marks.tsv --json
concertina mark ls random --json
concertina note add mammals 'First line' --leaf Human --json
concertina note add mammals 'Second line' --leaf Human --json
concertina note add mammals 'A clade' --clade Primates --replace --json
concertina find mammals second --notes --json
concertina find mammals clade --everywhere --json
concertina note rm mammals --clade Primates --json
concertina note ls mammals --json
concertina bookmark add mammals Group --json
concertina bookmark add mammals Bears --clade Ursidae --under Group --position 1 --json
concertina bookmark add mammals Gone --leaf Lion --json
concertina bookmark mv mammals Gone --under Group --position 1 --json
concertina bookmark rename mammals Gone Going --json
concertina bookmark ls mammals --json
concertina bookmark rm mammals Going --json
concertina saved add close mammals --focus Human --color-by diet --strip mass_kg --json
concertina saved add other mammals --cladogram --json
concertina saved rm other mammals --json
concertina saved ls mammals --json

# Exporting
concertina export mammals --clade Felidae
concertina export mammals --set mixed --fields
concertina export genes --plain
concertina export mammals --clade Ursidae --format tsv
concertina export mammals --set cats --format names
concertina export both --format nexus
concertina export random --set site --format fasta
concertina export genomes --leaf t2 --columns 3-9
concertina export mammals -o out.nex.gz --json
gzip -dc out.nex.gz | cksum

# Pictures
concertina render mammals -o t.png --size 400x300 --scale 2 --theme dark --saved close --json
concertina render mammals -o t.svg --bookmark Bears --label diet --last-view --json
concertina render mammals -o t.pdf --no-labels --layout accordion --json
concertina render mammals -o t.png --layout treemap --tiling slice-and-dice --area-by mass_kg --cushion-height 1 --cushion-falloff 0.5 --color-by depth --json
concertina render mammals -o t.png --layout doi --direction down --filter common-ancestors --focus Lion --json
concertina render random -o t.png --differences --reference t2 --ambiguous --motif ACGT --columns 5-9 --scheme purine-pyrimidine --json
concertina render random -o t.png --no-sequences --bare --gpu --json
concertina view mammals --theme light --json
concertina genes --json

# Versions
concertina add mammals-revised.nwk --name mammals --json
concertina compare mammals@1 mammals@2 --changes 3 --json
concertina compare mammals@1 mammals@2 --nodes - | cksum
concertina compare disk@1 disk@2 --json
concertina render mammals@1 mammals@2 -o t.png --facing --threshold 0.9 --unlinked --json
concertina derive mammals --reroot Lion --reroot Tiger --name rerooted --json
concertina derive mammals --midpoint --json
concertina derive mammals --ladderize --reverse --json
concertina derive mammals --order-like mammals@1 --json
concertina derive mammals --drop --set cats --json
concertina derive mammals --keep --clade Ursidae --json
concertina export mammals
concertina follow mammals@1 rerooted --json
concertina rm mammals@2 --json
concertina rm disk --all --json
concertina check --json
concertina completions bash --json
concertina man pages --json

# Failures and wrong usage
concertina info nothing --json
concertina add mammals.csv
concertina export mammals --where nothing=1
concertina note add mammals@1 text --set mixed
concertina render mammals -o t.jpg
concertina render mammals -o t.svg --gpu
concertina mark add empty mammals
concertina export mammals --json
concertina export mammals --format tsv --plain
concertina export random --format newick --columns 1
concertina add genomes.fa --to random --key 1
concertina saved add v random --motif AC
concertina rm mammals@1 --all
concertina derive mammals --keep
