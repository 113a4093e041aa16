//! Attributes are kept as Newick has them, in a node's comments, whatever format brought them. So they go wherever
//! the node goes, and fields are made from them in one place.

mod read;
mod support;
mod write;

pub(crate) use read::is_branch_attribute;
pub use read::{Comment, comments_in, each_attribute};
pub(crate) use support::{is_large_number, is_missing_support, is_values, join_support, split_support};
pub use write::put_pair;
pub(crate) use write::{Attributes, Record};

/// The characters that cannot stand in a quoted value, each with its escape. The last is used only before one of
/// these escapes.
const ESCAPES: [(char, &str); 8] = [
    ('[', "%5B"),
    (']', "%5D"),
    ('"', "%22"),
    (';', "%3B"),
    ('\n', "%0A"),
    ('\r', "%0D"),
    ('\\', "%5C"),
    ('%', "%25"),
];

#[cfg(test)]
mod tests {
    use concertina_store::Comments;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn pairs(stored: &str, is_inner: bool) -> Vec<(String, String)> {
        let mut found = Vec::new();
        each_attribute(&Comments::from_stored(stored), is_inner, |key, value| {
            found.push((key.into(), value.into()))
        });
        found
    }

    #[test]
    fn each_program_has_its_way() {
        for (stored, wanted) in [
            (
                "[&a=1, b = \"x,y\",c={1,{2,3}},d=[1,2],flag,e='p,q']",
                "a=1|b=x,y|c={1,{2,3}}|d=[1,2]|flag=true|e=p,q",
            ),
            ("[&who=O'Hara,x=5\",y=1]", "who=O'Hara|x=5\"|y=1"),
            ("\0\0[&&NHX:S=Homo sapiens:D=N:B=95]", "S=Homo sapiens|D=N|B=95"),
            ("\0\0[&&NHX:url=http://a.b:c=]", "url=http://a.b"),
            ("[a remark][&R]\0[&rate=0.5]\0[88]", "rate=0.5|support=88"),
            ("\0\0\081.4/-/96", "support=81.4|support_3=96"),
            ("\0\0\0[pp1=0.5;q1=0.25]", "pp1=0.5|q1=0.25"),
            (
                "[%f = 0.5 ]\0\0[&B Igr{all} 0.3][&E two words][0.9,0.8]",
                "f=0.5|Igr{all}=0.3|support=0.9|support_2=0.8",
            ),
            ("\0\0[7]\095", "support=95|support_2=7"),
        ] {
            let found: Vec<_> =
                pairs(stored, true).iter().map(|(key, value)| format!("{key}={value}")).collect();
            assert_eq!(found.join("|"), wanted);
        }
        assert_eq!(pairs("\0\0[88]", false), []);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..Default::default() })]

        #[test]
        fn what_is_written_is_read(
            model in prop::collection::btree_map("[a&R,=\"'{\\[%][a ,=\\]]{0,2}z", "[a{\"'%\\[][-a1 ,=;:{}\\[\\]\"'\\\\%5B2\n]{0,8}[a}\"']", 1..5),
        ) {
            let mut record = Record::default();
            model.iter().for_each(|(key, value)| record.node.add(key, value));
            let comments = String::from_utf8(record.label().unwrap().comments).unwrap();
            prop_assert_eq!(pairs(&comments, false), Vec::from_iter(model));
        }
    }
}
