-- Plays the scene that the first argument names, in a copy of the fixture.

local CARD = 'src/components/ProductCard.tsx'
local SHEET = 'src/components/ProductCard.module.scss'
local TYPO = 'src/components/Typo.tsx'

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), 'waited in vain for ' .. what)
end

--- Opens a file with the cursor on the first match of a pattern.
local function open(file, pattern)
  vim.cmd.edit(file)
  wait_for('the server', function()
    return #vim.lsp.get_clients({ bufnr = 0, name = 'weft_ls' }) == 1
  end)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, file .. ' does not hold ' .. pattern)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.bufnr(buffer), 0, -1, true), '\n')
end

local function wait_for_text(file, text)
  wait_for(text .. ' in ' .. file, function()
    return vim.fn.bufloaded(file) == 1 and text_of(file):find(text, 1, true)
  end)
end

local function wait_for_cursor(file, text)
  wait_for('the cursor on ' .. text, function()
    return vim.fn.expand('%:.') == file and vim.api.nvim_get_current_line():find(text, 1, true)
  end)
end

local function wait_for_warning(buffer)
  wait_for('a warning', function()
    return vim.tbl_get(vim.diagnostic.get(buffer), 1, 'code') == 'unknown-class'
  end)
end

local function wait_for_lens(title)
  wait_for('the lens ' .. title, function()
    return vim.iter(vim.lsp.codelens.get(0)):any(function(lens)
      return lens.range.start.line + 1 == vim.fn.line('.') and lens.command.title:find(title)
    end)
  end)
end

local scenes = {}

scenes['definition'] = function()
  open(CARD, 'card__title')
  vim.lsp.buf.definition()
  wait_for_cursor(SHEET, '&__title')
end

scenes['hover'] = function()
  open(CARD, 'card__title')
  vim.lsp.buf.hover()
  wait_for('the hover', function()
    local window = vim.b.lsp_floating_preview
    return window and text_of(vim.api.nvim_win_get_buf(window)):find('font-size: 1.25rem', 1, true)
  end)
end

scenes['a lens lists the references'] = function()
  open(SHEET, '&__title')
  wait_for_lens('^1 reference$')
  vim.lsp.codelens.run()
  wait_for('the quickfix list', function()
    return vim.bo.buftype == 'quickfix'
  end)
  vim.cmd.cfirst()
  wait_for_cursor(CARD, 'styles.card__title')
  assert(vim.fn.expand('<cword>') == 'card__title')
end

scenes['a lens opens its target'] = function()
  open('outlet/overrides/app/banner.js', 'Sale')
  wait_for_lens('^Overrides ')
  vim.lsp.codelens.run()
  wait_for_cursor('outlet/node_modules/template/app/banner.js', 'Welcome')
end

scenes['a lens follows an edit of another file'] = function()
  open(SHEET, '&__title')
  wait_for_lens('^1 reference$')
  open(TYPO, 'prise')
  vim.cmd('normal! ciwcard__title')
  open(SHEET, '&__title')
  wait_for_lens('^2 references$')
end

scenes['a quick fix'] = function()
  open(TYPO, 'prise')
  wait_for_warning(0)
  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end
  vim.lsp.buf.code_action()
  wait_for_text(TYPO, 'styles.price;')
end

scenes['a warning goes with its fix in another file'] = function()
  open(TYPO, 'prise')
  local buffer = vim.api.nvim_get_current_buf()
  wait_for_warning(buffer)
  open(SHEET, 'price')
  vim.fn.append('$', '.prise { margin: 0; }')
  wait_for('the warning to go', function()
    return #vim.diagnostic.get(buffer) == 0
  end)
end

scenes['rename'] = function()
  open(CARD, 'reduced')
  vim.ui.input = function(_, confirm)
    confirm('discounted')
  end
  vim.lsp.buf.rename()
  wait_for_text(CARD, '{ discounted: onSale }')
  wait_for_text(SHEET, '&.discounted {')
end

scenes['settings'] = function()
  vim.lsp.config('weft_ls', { settings = { weft = { diagnostics = { severity = { ['unknown-class'] = 'error' } } } } })
  open(TYPO, 'prise')
  wait_for_warning(0)
  assert(vim.diagnostic.get(0)[1].severity == vim.diagnostic.severity.ERROR)
end

vim.cmd('filetype on')
vim.lsp.enable('weft_ls')
scenes[arg[1]]()
assert(vim.v.errmsg == '', vim.v.errmsg)
