-- Starts and stops the server's jobs (run, why and profile), and passes their news to the view.
local programs = require('asp-lsp.programs')
local server = require('asp-lsp.server')
local view = require('asp-lsp.view')

local M = {}

local started = 0
local aside

local function show_hints(files)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if server.client(buffer) and vim.list_contains(files, vim.uri_from_bufnr(buffer)) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
end

local function begin(kind, options, buffer)
  local client = server.client(buffer)
  started = started + 1
  local job = { id = started, kind = kind, options = options, buffer = buffer, client = client }
  local params = vim.tbl_extend('error', options, { id = job.id, textDocument = { uri = vim.uri_from_bufnr(buffer) } })
  server.request(client, 'asp-lsp/' .. kind, params, function(result)
    -- One server stops its own earlier job, but that can be another project's.
    if view.job and not view.job.outcome and view.job.client ~= client then
      M.stop()
    end
    job.stage, job.count, job.files, job.title = 'starting', 0, result.files, result.title
    job.lacks_instance = programs.lacks_instance(buffer)
    require('asp-lsp.trace').close()
    view.show(job)
  end)
end

---@param kind 'run'|'why'|'profile'
---@param options? { find?: string, options?: string, expect?: string[] }
function M.start(kind, options)
  local buffer = view.source()
  programs.ask_for_constants(buffer, { options = (options or {}).options }, function()
    begin(kind, options or {}, buffer)
  end)
end

--- A job that runs beside the latest one. A later such job takes its place.
function M.aside(client, method, params, on_outcome)
  started = started + 1
  aside = { id = started, on_outcome = on_outcome }
  server.request(client, method, vim.tbl_extend('error', params, { id = started }))
end

--- The latest job once more, with these changes to its options.
function M.again(changes)
  M.start(view.job.kind, vim.tbl_extend('force', view.job.options, changes or {}))
end

function M.change_constants()
  local buffer = view.source()
  programs.ask_for_constants(buffer, { all = true }, function()
    if view.job and view.job.buffer == buffer then
      M.again()
    end
  end)
end

--- A server that has stopped has nothing left to stop or clear.
local function order(method)
  if view.job and not view.job.client:is_stopped() then
    server.request(view.job.client, method, vim.empty_dict())
  end
end

function M.stop()
  order('asp-lsp/stop')
end

function M.clear()
  order('asp-lsp/clear')
  require('asp-lsp.trace').close()
  view.close()
end

function M.on_progress(_, progress)
  local job = view.job
  if job and job.id == progress.id then
    job.stage = progress.stage
    local last = progress.answerSets[#progress.answerSets]
    if last then
      job.count, job.optimizes = last.number, #last.cost > 0 and not job.options.find
    end
    view.update()
  end
end

function M.on_finished(_, outcome)
  if aside and aside.id == outcome.id then
    return aside.on_outcome(outcome)
  end
  local job = view.job
  if job and job.id == outcome.id then
    job.outcome = outcome
    view.update()
    if job.kind == 'profile' then
      show_hints(job.files)
    end
  end
end

function M.on_stale(_, news)
  if view.job and view.job.id == news.id then
    view.job.is_stale = news.stale
    view.redraw()
  end
end

function M.on_exit(_, _, client_id)
  local job = view.job
  if job and job.client.id == client_id and not job.outcome then
    job.outcome = { message = 'The server has stopped.', failed = true }
    view.update()
  end
end

return M
