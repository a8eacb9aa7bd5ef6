//! Number formats that make a whole number look like an id: `000`, `"MH"00000`, `000\-000`.

/// Excel allows no longer one.
const MAX_CODE_CHARS: usize = 255;
const EXAMPLE_NUMBER: u64 = 1_234_567;

#[derive(Clone, Copy)]
enum FormatSymbol {
    /// A digit, which is 0 where the number has none.
    Zero,
    /// A digit, if the number has one.
    Digit,
    Literal(char),
}

pub struct IdFormat {
    symbols: Vec<FormatSymbol>,
    /// The first symbol for a digit. It takes all those that the later ones leave.
    first_digit: usize,
}

impl IdFormat {
    /// `None` for a format that shows a whole number as it is, or as an amount, a share or a date.
    pub fn parse(code: &str) -> Option<Self> {
        let symbols = symbols(code)?;
        let is_digit = |symbol: &FormatSymbol| !matches!(symbol, FormatSymbol::Literal(_));
        let first_digit = symbols.iter().position(is_digit)?;
        let format = Self {
            symbols,
            first_digit,
        };
        if format.show(1).trim() == "1" {
            return None;
        }
        Some(format)
    }

    /// What it makes of some number, if that is more than zeros in front.
    pub fn example(&self) -> Option<String> {
        let shown = self.show(EXAMPLE_NUMBER);
        let is_bare = shown.trim().bytes().all(|byte| byte.is_ascii_digit());
        (!is_bare).then_some(shown)
    }

    pub fn show(&self, number: u64) -> String {
        let mut digits = number.to_string();
        let mut backwards = String::new();
        for (at, symbol) in self.symbols.iter().enumerate().rev() {
            match *symbol {
                FormatSymbol::Literal(letter) => backwards.push(letter),
                FormatSymbol::Zero => backwards.push(digits.pop().unwrap_or('0')),
                FormatSymbol::Digit => {
                    if let Some(digit) = digits.pop() {
                        backwards.push(digit);
                    }
                }
            }
            if at == self.first_digit {
                backwards.extend(digits.chars().rev());
            }
        }
        backwards.chars().rev().collect()
    }
}

/// `None` if the code has a symbol that no id has.
fn symbols(code: &str) -> Option<Vec<FormatSymbol>> {
    let mut symbols = Vec::new();
    let code = code.replace("General", "0").replace("GENERAL", "0");
    let mut letters = code.chars().take(MAX_CODE_CHARS);
    while let Some(letter) = letters.next() {
        match letter {
            // What follows is for negative numbers, zero and text.
            ';' => break,
            '0' => symbols.push(FormatSymbol::Zero),
            '#' => symbols.push(FormatSymbol::Digit),
            '"' => {
                let within = letters.by_ref().take_while(|&next| next != '"');
                symbols.extend(within.map(FormatSymbol::Literal));
            }
            '\\' => symbols.push(FormatSymbol::Literal(letters.next()?)),
            '-' | ' ' | '/' => symbols.push(FormatSymbol::Literal(letter)),
            // A color or a locale.
            '[' => _ = letters.find(|&next| next == ']'),
            // The next letter only fills space.
            '_' | '*' => _ = letters.next(),
            _ => return None,
        }
    }
    Some(symbols)
}
