//! What the Newick reader gives a sink, and what it says of a text that it refuses.

use std::io::Cursor;
use std::sync::LazyLock;

use concertina_sort::MemoryBudget;
use concertina_store::Store;

use super::Reader;
use crate::formats::collector::ReadContext;
use crate::input::{CHUNK_BYTES, ChunkReader, Scanner};
use crate::sink::{Label, Sink};
use crate::{Error, Position, Progress, Result, Warning};

/// Writes each node as `<name>`, with its length and comments if it has any.
#[derive(Default)]
struct Transcript(String);

impl Sink for Transcript {
    fn preamble(&mut self, comments: &[u8]) {
        self.0 += &String::from_utf8_lossy(comments).replace('\0', "|");
    }

    fn open(&mut self, comments: &[u8]) -> Result<()> {
        self.preamble(comments);
        self.0.push('(');
        Ok(())
    }

    fn leaf(&mut self, label: &Label) -> Result<()> {
        self.0 += &format!("<{}>", str::from_utf8(&label.name).unwrap());
        self.0.extend(label.length.map(|length| length.to_string()));
        self.preamble(&label.comments);
        Ok(())
    }

    fn close(&mut self, label: &Label) -> Result<()> {
        self.0.push(')');
        self.leaf(label)
    }
}

/// These small trees spill nothing, so the store need not outlast the making of the budget.
static BUDGET: LazyLock<MemoryBudget> = LazyLock::new(|| {
    let dir = tempfile::tempdir().unwrap();
    MemoryBudget::new(Store::open(dir.path()).unwrap().scratch(), 64 << 20)
});

fn read(text: impl AsRef<[u8]>) -> Result<(String, Vec<Warning>)> {
    let progress = Progress::default();
    let mut transcript = Transcript::default();
    let chunks = ChunkReader::new(Box::new(Cursor::new(text.as_ref().to_vec())), 1 << 20, &progress);
    let mut scanner = Scanner::new(chunks, "test");
    let context = ReadContext { file: "test", budget: BUDGET.clone(), progress: &progress };
    let mut reader = Reader::new(&mut scanner, context);
    assert!(reader.has_tree()?);
    let warnings = reader.read_tree(&mut transcript)?;
    Ok((transcript.0, warnings))
}

#[test]
fn reads_names_lengths_and_comments() {
    for (text, nodes) in [
        ("a;", "<a>"),
        ("(,(,));", "(<>(<><>)<>)<>"),
        ("((a));", "((<a>)<>)<>"),
        ("(a:1e-3,b:-2.5E+1,c:,d:.5,e:+4.)r:0;", "(<a>0.001<b>-25<c><d>0.5<e>4)<r>0"),
        (" ( a b\t: 1 ,\r\n c_d\n:\n2\n) 95/80 ;", "(<a b>1<c_d>2)<95/80>"),
        ("('a''s (x), y':1,L'Anse,\"b c\",\"d\"e);", "(<a's (x), y>1<L'Anse><b c><\"d\"e>)<>"),
        ("('a[b]',Müller 日本);", "(<a[b]><Müller 日本>)<>"),
        (
            "[&R] (a[x]:[y]1[z],[w](b,c):2[&r=[1,2],s=')']);",
            "[&R](<a>1[x]|[y]|[z][w](<b><c>)<>2||[&r=[1,2],s=')'])<>",
        ),
        ("\u{feff}(a,b);", "(<a><b>)<>"),
        ("(a:NaN,b:NA,c:-nan):1;", "(<a><b><c>)<>1"),
        ("(a[&m=\"A1T\",\"C2G\",\"k 2\"=1,2,on]);", "(<a>[&m={\"A1T\",\"C2G\"},\"k 2\"={1,2},on])<>"),
        ("(a[&m=A1T,S:C2G,x='1,2',y=3,A4T]);", "(<a>[&m={A1T,S:C2G},x='1,2',y=3,A4T])<>"),
    ] {
        assert_eq!(read(text).unwrap(), (nodes.to_owned(), vec![]), "{text}");
    }
}

#[test]
fn marks_are_told_from_names() {
    for (text, nodes) in [
        ("((a,b) #1,c#2);", "((<a><b>)<>||[&paml_mark=#1]<c>||[&paml_mark=#2])<>"),
        ("((a,b)'$1':2,'c d' #1:3);", "((<a><b>)<>2||[&paml_mark=\"$1\"]<c d>3||[&paml_mark=#1])<>"),
        ("(a: 0.5 #0.25,b);", "(<a>0.5||[&paml_mark=\"#0.25\"]<b>)<>"),
        ("((a,b)95#1,c);", "((<a><b>)<95>||[&paml_mark=#1]<c>)<>"),
        (
            "((a{T},b){T}:1,c:2{R});",
            "((<a>||[&hyphy_tag=\"T\"]<b>)<>1||[&hyphy_tag=\"T\"]<c>2||[&hyphy_tag=\"R\"])<>",
        ),
        ("(a:1{0},'b{1}');", "(<a>1||[&edge_num=0]<b{1}>)<>"),
        ("(4821_3#1,ref);", "(<4821_3#1><ref>)<>"),
        ("(iso #1,iso #2,'b #1');", "(<iso #1><iso #2><b #1>)<>"),
        ("(lib#1,other#27,P1#H1,P2#H1);", "(<lib#1><other#27><P1#H1><P2#H1>)<>"),
        ("(#1,#2);", "(<#1><#2>)<>"),
    ] {
        assert_eq!(read(text).unwrap(), (nodes.to_owned(), vec![]), "{text}");
    }
    for text in ["(a #1,b);", "(a#1,b);"] {
        assert_eq!(
            read(text).unwrap(),
            ("(<a>||[&paml_mark=#1]<b>)<>".to_owned(), vec![Warning::MarksOrNames])
        );
    }
}

#[test]
fn a_network_gives_its_main_tree() {
    for (text, nodes, left_out) in [
        ("((a,#H1),((b)#H1,c));", "((<a>)<>((<b>)<>||[&hybrid=\"H1\"]<c>)<>)<>", 1),
        ("((a,b#H1),(b#H1,c));", "((<a><b>||[&hybrid=\"H1\"])<>(<c>)<>)<>", 1),
        (
            "((a,#H1:1::0.9),((b)#H1:2::0.1,c));",
            "((<a>(<b>)<>1||[&gamma=0.9][&hybrid=\"H1\"])<>(<c>)<>)<>",
            1,
        ),
        ("((#1,#2),(a)#1,(b)#2);", "((<a>)<>||[&hybrid=1](<b>)<>||[&hybrid=2])<>", 2),
    ] {
        assert_eq!(read(text).unwrap(), (nodes.to_owned(), vec![Warning::Network { left_out }]), "{text}");
    }
}

#[test]
fn refuses_with_line_column_and_cause() {
    for (text, line, column, words) in [
        ("((a,b)(c,d));", 1, 7, "',' is missing"),
        ("(a,\r\n(é,b);", 2, 6, "1 '(' is still open"),
        ("(a,\r(b,c", 2, 5, "2 '(' are still open; was it cut short"),
        ("(a,b));", 1, 6, "closes nothing"),
        ("(a,\n 'b,c);", 2, 2, "quote is never closed"),
        ("(a[x,b);", 1, 3, "'[' is never closed"),
        ("(a:1x,b);", 1, 4, "\"1x\" is not a length"),
        ("(a:inf,b);", 1, 4, "not a finite number"),
        ("(a:1#x,b);", 1, 5, "is no mark"),
        ("(a:1e999,b);", 1, 4, "not a finite number"),
        ("(a:1:2,b);", 1, 5, "second ':'"),
        ("(a\nb,c);", 2, 1, "broken over lines"),
        ("(a,b),c;", 1, 6, "outside all parentheses"),
        ("(ab,c\u{1}d);", 1, 6, "control character"),
        ("id,place\n", 1, 1, "not a Newick tree"),
    ] {
        let Err(Error::Syntax { position, cause, .. }) = read(text) else { panic!("{text} was read") };
        assert_eq!(position, Position { line, column }, "{text}: {cause}");
        assert!(cause.contains(words), "{text}: {cause}");
    }
}

#[test]
fn warns_of_what_may_be_misread() {
    let position = |column| Position { line: 1, column };
    assert_eq!(read("(a,b)").unwrap().1, [Warning::NoSemicolon]);
    assert_eq!(read("(a:0,25,b:1);").unwrap().1, [Warning::DecimalCommas { position: position(6) }]);
    assert_eq!(read("(a:1,25,b:1.5);").unwrap().1, []);
    let latin = ("(<a><Müller>)<>".to_owned(), vec![Warning::Windows1252 { position: position(4) }]);
    assert_eq!(read(b"(a,M\xfcller);").unwrap(), latin);
}

#[test]
fn a_chunk_may_end_anywhere() {
    let tree = "(ab c:1.25e-2[x[y]],\r\n'é''f':-30,\"g\"h)i;";
    let whole = read(tree).unwrap();
    let broken = tree.replace(")i", ")'i");
    for cut in 0..=tree.len() {
        let padding = " ".repeat(CHUNK_BYTES - cut);
        assert_eq!(read(padding.clone() + tree).unwrap(), whole, "cut at {cut}");
        let Err(Error::Syntax { position, .. }) = read(padding + &broken) else { panic!("cut at {cut}") };
        assert_eq!(position, Position { line: 2, column: 17 }, "cut at {cut}");
    }
}

/// A blank after a label keeps it from being read as a plain one.
#[test]
fn plain_labels_read_as_any_others_do() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = |symbols: &str, longest: usize| -> String {
        (0..rng.usize(..=longest)).map(|_| rng.choice(symbols.chars().collect::<Vec<_>>()).unwrap()).collect()
    };
    for round in 0..6000 {
        let name = text(["abXY019_-./|\\<{~", "ab '\"é#+];"][usize::from(round % 5 == 0)], 40 >> (round % 4));
        let label = match round % 7 {
            0 => name,
            1 => format!("{name}:{}", text("0123456789", 18)),
            2 => format!("{name}:{}", text("0159.e-+", 8)),
            _ => format!("{name}:{}.{}", text("0123456789", 7), text("0123456789", 12)),
        };
        let outcome = |blank: &str| {
            let tree = format!("({label}{blank},(a){label}{blank}){};", " ".repeat(40));
            // Positions differ by the blanks, and so does a name whose quote is not closed.
            read(tree).map(|(nodes, warnings)| (nodes.replace(' ', ""), warnings.len())).ok()
        };
        assert_eq!(outcome(""), outcome(" "), "{label}");
    }
}

#[test]
fn limits_are_refusals() {
    for (text, words) in [("('", "64 KiB"), ("(", "64 KiB"), ("(a[", "1 MiB")] {
        let error = read(text.to_owned() + &"x".repeat(2 << 20)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
