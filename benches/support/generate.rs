//! Seeded texts, made by filling templates with random words and numbers.

const SIZE: usize = 1 << 20;

/// The bytes that the job list calls `random`.
pub fn random() -> Vec<u8> {
    let next =
        |x: &u64| Some(x.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    std::iter::successors(next(&1), next).map(|x| (x >> 56) as u8).take(SIZE).collect()
}

/// A text of the same kind as one of the real ones.
pub fn stand_in(haystack: &str) -> Vec<u8> {
    text(match haystack {
        name if name.contains("zh-") => "chinese",
        name if name.contains("UnicodeData") => "table",
        name if name.ends_with(".log") => "log",
        _ => "prose",
    })
}

pub fn text(kind: &str) -> Vec<u8> {
    let templates = templates(kind);
    let mut rng = fastrand::Rng::with_seed(7);
    let mut text = String::new();
    while text.len() < SIZE {
        // Early templates come more often.
        let template = templates[rng.usize(..templates.len()).min(rng.usize(..templates.len()))];
        let mut parts = template.split('~');
        text.extend(parts.next());
        for part in parts {
            fill(part.as_bytes()[0], &mut rng, &mut text);
            text.push_str(&part[1..]);
        }
    }
    text.into_bytes()
}

/// `~` and a letter stand for what [`fill`] writes.
fn templates(kind: &str) -> &'static [&'static str] {
    match kind {
        "prose" => &[
            "~W ~s, ~s.\n",
            "\"~W ~s,\" said ~W ~W.\n",
            "  ~W ~s the ~wing ~s?\n",
            "~W ~s ~n ~s.\n",
            "~W ~s ~w.~w@~w.org ~s.\n",
            "~W, ~s Sherlock Holmes ~s Watson.\n",
        ],
        "chinese" => &["~c，~c。\n", "~c？\n", "~c ~W ~c！\n", "~c福尔摩斯~c\n"],
        "russian" => &["~r ~r ~r, ~r ~r ~r ~r.\n", "~r ~r ~r ~r ~r?\n", "~r ~rость ~r ~n.\n"],
        "table" => &["~x;~s;Lu;~n;L;;;;;N;;;;~x;\n", "~x;~s;Mn;~n;NSM;<~w> ~x;;;;N;;;;;\n"],
        "log" => &[
            "2022/06/17 06:25:~n I4: [~n:~n]: (~x~x-~x-~x-~x-~x~x~x): ~s '~w' {/src/~w.cc:~w():~n}\n",
        ],
        "html" => &[
            "<p class=\"~w\">~W ~s <em>~w</em> ~s.</p>\n",
            "<li><a href=\"https://~w.example/~w/~n\">~s</a></li>\n",
            "<div id=\"~w\"><img src=\"http://~w.example/~x.png\" alt=\"~s\"></div>\n",
        ],
        "json" => &[
            "{\"id\": ~n, \"~w\": \"~s\", \"score\": -~n.~n, \"tags\": [\"~w\", \"~w\"]},\n",
            "{\"~w\": \"~s \\\"~w\\\" ~s\\n\", \"mass\": ~n.~ne-~n, \"ok\": true},\n",
        ],
        "code" => &[
            "    ~w_~w = ~w(~w, ~n) * ~w->~w;\n",
            "    if (~w < ~n) { return ~w / ~w; } else { break; }\n",
            "    /* ~W ~s,\n     * ~s. */\n",
            "}\n\nstatic void ~w_~w(const struct ~w *~w) {\n",
        ],
        "csv" => &["~n,~W ~W,~s,20~d~d-0~d-1~d,~w,~n.~d~d\n", "~n,~W,~s,,~w,\n"],
        "dna" => &["~g\n"],
        "dialogue" => &[
            "~W ~s.\n",
            "- ~W, you ~s?\n",
            "~W'~w ~s is ~s!\n",
            "~W ~w, ~s, they ~s...\n",
            "~W ~n ~s \"~s\" ~n.\n",
        ],
        "access" => &[
            "~i - - [1~d/Mar/202~d:~t +0000] \"GET /~w/~w.html HTTP/1.1\" 200 ~n\n",
            "~i - ~w [2~d/Oct/202~d:~t -0700] \"POST /~w?~w=~n&~w=~x HTTP/2.0\" 40~d ~n\n",
        ],
        "syslog" => &[
            "Mar 1~d ~t ~w sshd[~n]: Invalid user ~w from ~i port ~n\n",
            "Oct  ~d ~t ~w-~d ~w[~n]: ~W ~s: ~s (~n)\n",
        ],
        "address" => &["~w@~w.org\n", "~w.~w+~n@~w.~w-~w.com\n"],
        "date" => &["20~d~d-0~d-1~d\n", "19~d~d-~d-~d\n"],
        "ip" => &["~i\n"],
        "number" => &["~n\n", "-~n.~n\n", "~d.~ne-~d\n"],
        "url" => &["https://~w.example/~w/~w\n", "http://~w.~w.example:~n/~w?~w=~n&~w=~x\n"],
        "path" => &["/~w/~w/~w.txt\n", "C:\\~W\\~W ~W\\~w\\~w.~w.aardio\n"],
        "setting" => &["~w = ~n\n", "  ~w.~w=~s \n"],
        "version" => &["~d.~d.~n\n", "v~d.~d~d.~d-~w.~d\n"],
        other => panic!("no generator for {other}"),
    }
}

fn fill(letter: u8, rng: &mut fastrand::Rng, text: &mut String) {
    let mut some = |lengths: std::ops::Range<usize>, alphabet: &str| {
        let alphabet: Vec<char> = alphabet.chars().collect();
        text.extend((0..rng.usize(lengths)).map(|_| alphabet[rng.usize(..alphabet.len())]));
    };
    match letter {
        b'w' => some(2..9, "eeeeeettttaaaaooooiiinnnsssrrrhhhllddcumfgpwybvk"),
        b'W' => {
            some(1..2, "ABCDHIMSTW");
            fill(b'w', rng, text);
        }
        b's' => (0..rng.usize(2..7)).for_each(|word| {
            text.extend((word > 0).then_some(' '));
            fill(b'w', rng, text);
        }),
        b'n' => some(1..5, "0123456789"),
        b'd' => some(1..2, "0123456789"),
        b'x' => some(4..5, "0123456789ABCDEF"),
        b'i' => text.push_str(&[(); 4].map(|()| rng.u8(..).to_string()).join(".")),
        b't' => text.push_str(&[24, 60, 60].map(|end| format!("{:02}", rng.u8(..end))).join(":")),
        b'g' => some(60..61, "aaaccggttt"),
        b'r' => some(2..10, "оооеееааииннттссрвлкмдпуяыьгзбчй"),
        b'c' => some(2..10, "的一是不了人我在有他这中大来上国个到说们为子和你地出道也时年"),
        other => panic!("no filler for ~{}", other as char),
    }
}
