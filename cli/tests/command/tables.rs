//! `--csv` and `--tsv`.

use bstr::ByteSlice;

use crate::support::{Folder, gbk, pipe, utf16};

const PAIR: &str = r"(\a+)=(\d+)";

#[test]
fn a_row_for_each_match_and_a_column_for_each_group() {
    pipe("a=1 b=2\nnone\r\nc=3", &["--csv", PAIR]).prints("1,2\na,1\nb,2\nc,3\n");
    pipe("a=1\n", &["--tsv", "--names", "key, value", PAIR]).prints("key\tvalue\na\t1\n");
    pipe("a=1\n", &["--csv", "--color=always", "--heading", r"\d"]).prints("0\n1\n");
    pipe("none\n", &["--csv", PAIR]).ends(1, "1,2\n", "");
    pipe("a=1\n", &["--csv", "-q", PAIR]).prints("");
    pipe("a=1 b=2\nc=3\n", &["--csv", "-m1", PAIR]).prints("1,2\na,1\nb,2\n");
    let many = pipe("a=1 ".repeat(5000), &["--csv", PAIR]);
    assert!(many.stdout == format!("1,2\n{}", "a,1\n".repeat(5000)));
}

#[test]
fn the_manuals_example() {
    let log = "INFO 12ms ok\nnoise\nWARN 340ms slow, \"retry\"\n";
    let args = ["--csv", "-n", "--names", "level,ms,text", r"^(\u+) (\d+)ms (.*)"];
    let table = pipe(log, &args).text(0);
    assert!(table.lines().count() == 3 && include_str!("../../../docs/cli.md").contains(&table));
}

#[test]
fn places_come_first_under_one_header() {
    let folder = Folder::new().with("x,y", "\n a=1 b=2\n").with("=z", "c=3\n");
    folder.run(&["--csv", "-b", "--column", PAIR, "x,y", "=z"]).prints(
        "file,line,column,offset,1,2\n\"x,y\",2,2,2,a,1\n\"x,y\",2,6,6,b,2\n'=z,1,1,0,c,3\n",
    );
    folder.run(&["--csv", "-I", "--sort=path", PAIR, "."]).prints("1,2\nc,3\na,1\nb,2\n");
    pipe("a=1\n", &["--csv", "-nH", "--names=line,_line", PAIR])
        .prints("file,__line,line,_line\n<stdin>,1,a,1\n");
    pipe("x\nf(\n1) g(2)\n", &["--csv", "-Un", r"(\a)(%())"])
        .prints("line,1,2\n2,f,\"(\n1)\"\n3,g,(2)\n");
}

#[test]
fn groups_share_a_column_by_name_or_number() {
    let regex =
        |text, args: &[&str]| pipe(text, &[&["--csv", "--syntax=ecmascript"], args].concat());
    regex("a1\nb\n", &[r"(?<key>[a-z])(\d)?"]).prints("key,2\na,1\nb,\n");
    regex("a1\n2b\n!\n", &["-e", r"(?<k>[a-z])(?<v>\d)", "-e", r"(?<v>\d)(?<k>[a-z])", "-e", "!"])
        .prints("pattern,k,v,0\n0,a,1,\n1,b,2,\n2,,,!\n");
    pipe("a=1 b\n", &["--csv", "-e", PAIR, "-e", r"(\a)"]).prints("pattern,1,2\n0,a,1\n1,b,\n");
}

#[test]
fn cells_are_quoted_where_they_need_it() {
    let text = "a,b\nsay \"hi\"\na\tb\na\rb\n\n";
    pipe(text, &["--csv", "^.*"]).prints("0\n\"a,b\"\n\"say \"\"hi\"\"\"\na\tb\n\"a\rb\"\n\"\"\n");
    pipe(text, &["--tsv", "^.*"]).prints("0\na,b\n\"say \"\"hi\"\"\"\n\"a\tb\"\n\"a\rb\"\n\"\"\n");
    pipe("\n", &["--csv", "^(a*)(b*)"]).prints("1,2\n,\n");
    let long = "ab\"".repeat(1000);
    pipe(&long, &["--csv", ".+"]).prints(format!("0\n\"{}\"\n", long.replace('"', "\"\"")));
}

#[test]
fn formulas_stay_text() {
    for formula in ["=1", "=", "@", "@SUM(A1)", "+A1", "-1+2", "--x", "\t1", "-inf", "-.", "-1e"] {
        pipe(formula, &["--csv", ".+"]).prints(format!("0\n'{formula}\n"));
        pipe(formula, &["--csv", "--raw-cells", ".+"]).prints(format!("0\n{formula}\n"));
    }
    let harmless = "-\n+\n-1\n+1.5\n-.5\n-1.5e-3\na=1\n'=1\n";
    pipe(harmless, &["--csv", ".+"]).prints(format!("0\n{harmless}"));
    pipe("=f(1,2)\n\r1\n", &["--csv", "--names", "=x", ".+"])
        .prints("'=x\n\"'=f(1,2)\"\n\"'\r1\"\n");
}

#[test]
fn any_encoding_gives_utf8() {
    let table = "1,2\n宽,1\n";
    pipe(gbk("宽=1\r\n"), &["--csv", "-E", "gbk", r"(:)=(.*)"]).prints(table);
    pipe(utf16("宽=1\r\n", u16::to_le_bytes), &["--csv", r"^(:)=(.*)"]).prints(table);
    pipe("宽=1\n", &["--csv", "(.)="]).ends(0, b"1\n\xBD\n", "--unicode");
}

#[test]
fn statistics_count_the_lines_without_a_row_and_stay_out_of_the_table() {
    let long = format!("{}a=1\nx", "none\n".repeat(100_000));
    let cases = [("x\na=1 a=1\n\nx", "-s", 3), ("x\na=1\nx\n", "-m1", 1), ("x\na=1\nx\n", "-U", 2)];
    for (text, option, count) in cases.into_iter().chain(["-s", "-U"].map(|o| (&*long, o, 100_001)))
    {
        let outcome = pipe(text, &["--csv", "--stats", option, PAIR]);
        let rows = format!("1,2\n{}", "a,1\n".repeat(text.matches('=').count()));
        outcome.ends(0, &rows, &format!("\n1 matched lines\n{count} lines gave no row\n"));
        assert!(outcome.stderr.contains_str(format!("\n{} bytes printed", rows.len())));
    }
}

#[test]
fn what_makes_no_table_is_refused() {
    let fails = |args: &[&str], message| pipe("a=1\n", &[args, &[PAIR]].concat()).fails(message);
    fails(&["--csv", "--names=a"], "--names has 1 name, but the groups make 2 columns");
    fails(&["--csv", "--names=a,b,c"], "3 names");
    fails(&["--csv", "--names=a,"], "empty name");
    fails(&["--csv", "--names=a,a"], "`a` twice");
    fails(&["--names=a,b"], "--csv");
    fails(&["--raw-cells"], "--csv");
    for other in ["--tsv", "--json", "-v", "-c", "-l", "-C1", "-rx", "--passthru"] {
        fails(&["--csv", other], "cannot be used with");
    }
    pipe("a=1\0\n", &["--csv", PAIR]).ends(2, "1,2\n", "binary file matches; -a");
    pipe("a=1\0\n", &["--csv", "-a", PAIR]).prints("1,2\na,1\n");
}
