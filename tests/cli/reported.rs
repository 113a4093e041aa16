//! Small cases of our own, each after a public report of a file that another program has misread.

use crate::dialects::add;
use crate::formats::exported;
use crate::matching::suggested;
use crate::shell::Shell;

#[test]
fn trees_keep_their_names_and_values() {
    let shell = Shell::new();
    for (text, title, cells) in [
        // https://github.com/YuLab-SMU/treeio/issues/132: the keys of TRANSLATE have gaps.
        (
            "#NEXUS begin taxa; taxlabels Ant Bee Fly; end; begin trees; translate 1 Ant, 3 Bee, 4 Fly;\
             tree t = ((1[&rate=NA]:1E-003,3[&rate=2E-003]:1),4[&rate=5]:2); end;",
            "name",
            "||Ant|Bee|Fly",
        ),
        // https://github.com/YuLab-SMU/treeio/issues/111: LSD2 has its intervals in quotes.
        (
            "(a[&date=\"2020-01-02\"],b)[&CI_date=\"{2019.5,2019.9}\",date=\"2019-09\"];",
            "CI_date",
            "{2019.5,2019.9}||",
        ),
        // https://github.com/tjunier/newick_utils/issues/23: a hybrid's name has a multiplication sign.
        ("(Salix_×rubens:1,Salix_alba:1);", "name", "|Salix_×rubens|Salix_alba"),
        // https://github.com/nextstrain/auspice.us/pull/69: quoted names have commas, and may have marks of their own.
        ("('food, 2021, #1':5,'soil (wet), $2':1);", "name", "|food, 2021, #1|soil (wet), $2"),
    ] {
        assert_eq!(add(&shell, "t", text), "", "{text}");
        assert_eq!(shell.column("t", title), cells);
    }
    // https://github.com/dlce-eva/python-newick/issues/49: a '(' is missing, and leaves were dropped in silence.
    shell.write("open", "(a,b,c),d);");
    shell.fails("concertina add open", 1, "outside all parentheses");
    // https://github.com/TreeBASE/treebase/issues/80: the size of the matrix is "null".
    let study = "#NEXUS begin characters; dimensions ntax=null nchar=null; matrix a 01 b 11; end; begin trees; tree t = (a,b); end;";
    assert!(add(&shell, "study", study).contains("left out: a matrix, since \"null\" is no count"));
    assert_eq!(exported(&shell, "study"), "(a,b);");
}

#[test]
fn phylip_rows_stay_whole() {
    let shell = Shell::new();
    for (text, rows) in [
        // https://github.com/AliView/AliView/issues/150: only the first name has a space after it.
        (
            "3 6\nTinamou   ACGT\nOrnithurusAC-T\nA. ferox  TCGT\n\nAA\nCC\nGG\n",
            ">Tinamou ACGTAA >Ornithurus AC-TCC >A. ferox TCGTGG",
        ),
        // https://github.com/FePhyFoFum/phyx/issues/118: sequential rows go on in an indented line.
        ("2 8\nTeal  ACGTAC\n      GT\nSmew  TTGTAC\n      GA\n", ">Teal ACGTACGT >Smew TTGTACGA"),
    ] {
        assert_eq!(add(&shell, "rows", text), "");
        assert_eq!(exported(&shell, "rows"), rows);
    }
}

#[test]
fn renamed_leaves_find_their_rows() {
    let shell = Shell::new();
    // https://github.com/nextstrain/augur/issues/1360 and https://github.com/nextstrain/avian-flu/issues/113: IQ-TREE
    // has changed a few names among many.
    add(&shell, "t", "(a,b,c,d,lane_4,A/cat/USA_OR/1);");
    shell.write("t.csv", "strain,host\na,1\nb,2\nc,3\nd,4\nlane#4,5\nA/cat/USA:OR/1,6\n");
    assert!(shell.ok("concertina add t.csv --to t").stderr.contains("spelled in another way: 2"));
    assert_eq!(shell.column("t", "host"), "|1|2|3|4|5|6");
    for (tree, rows) in [
        // https://github.com/matsen/pplacer/issues/97: BioPerl puts the coordinates after each name.
        ("(NC_01,NC_02);", ">NC_01/21-24\nACGT\n>NC_02/1-4\nACGA\n"),
        // https://github.com/nextgenusfs/funannotate/issues/396: trimAl cuts names after ten characters.
        ("(Penicillium_a,Aspergillus_b);", ">Penicilliu\nACGT\n>Aspergillu\nACGA\n"),
    ] {
        add(&shell, "t", tree);
        shell.write("rows", rows);
        let pattern = suggested(&shell.run("concertina add rows --to t").stderr).to_owned();
        assert_eq!(shell.json(&format!("concertina add rows --to t --match-by '{pattern}'"))["matched"], 2);
    }
}
